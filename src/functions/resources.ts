import { Options } from "../assets/options.ts";
import { getRemote } from "../assets/remote/resource.ts";
import { toResource } from "../assets/resource.ts";
import { Resources } from "../assets/resources.ts";
import { concat, copy, executeAsTemplate, fingerprint, fromString, getAsset, matchAssets, minify } from "../assets/transforms.ts";
import { describe, toText } from "../values/cast.ts";
import { SiteError } from "../values/error.ts";
import { isList } from "../values/value.ts";
import type { Functions } from "./context.ts";

const aliased = {
  minify: (_, resource) => minify(toResource(resource)),
  fingerprint: (_, first, ...rest) =>
    rest.length > 0 ? fingerprint(toResource(rest[0]), toText(first) || "sha256") : fingerprint(toResource(first), "sha256"),
} satisfies Functions;

export const resources: Functions = {
  ...aliased,
  "resources.Minify": aliased.minify,
  "resources.Fingerprint": aliased.fingerprint,
  "resources.Get": ({ assets }, name) => getAsset(assets, toText(name)),
  "resources.GetMatch": ({ assets }, pattern) => matchAssets(assets, toText(pattern))[0] ?? null,
  "resources.Match": ({ assets }, pattern) => new Resources(matchAssets(assets, toText(pattern))),
  "resources.ByType": ({ assets }, type) => new Resources(matchAssets(assets, "**")).ByType(type),
  "resources.GetRemote": ({ assets }, url, ...[options]) => getRemote(assets, toText(url), new Options(options)),
  "resources.FromString": ({ assets }, target, text) => fromString(assets, toText(target), toText(text)),
  "resources.Copy": (_, target, resource) => copy(toResource(resource), toText(target)),
  "resources.ExecuteAsTemplate": (_, target, dot, resource) => executeAsTemplate(toResource(resource), toText(target), dot),
  "resources.Concat"({ assets }, target, parts) {
    if (!isList(parts)) throw new SiteError(`expected a slice of resources, not ${describe(parts)}`);
    return concat(assets, toText(target), [...parts].map(toResource));
  },
  "resources.Publish"(_, value) {
    toResource(value).Publish();
    return value;
  },
  // Hugo puts a pipeline off until every page is written. Nothing that runs here depends on them.
  "resources.PostProcess": (_, resource) => toResource(resource),
};

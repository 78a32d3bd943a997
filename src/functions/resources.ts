import { getAsset, matchAssets } from "../assets/lookup.ts";
import { Options } from "../assets/options.ts";
import { getRemote } from "../assets/remote/resource.ts";
import { Resource, toResource } from "../assets/resource.ts";
import { Resources } from "../assets/resources.ts";
import { concat, copy, executeAsTemplate, fingerprint, fromString, minify } from "../assets/transforms.ts";
import { describe, toText } from "../go/values/cast.ts";
import { html, isList, type Safe } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { namespace } from "./namespace.ts";

/** Hugo fills this in once every page is written, and so after escaping. Nothing that runs here depends on the pages. */
class PostProcessed extends Resource {
  override Content(): Safe {
    return html(toText(super.Content()));
  }
}

export const resourceFunctions = namespace("resources", {
  "Minify minify": (_, resource) => minify(toResource(resource)),
  "Fingerprint fingerprint": (_, first, ...rest) =>
    rest.length > 0
      ? fingerprint(toResource(rest[0]), toText(first) || "sha256")
      : fingerprint(toResource(first), "sha256"),
  Get: ({ assets }, name) => getAsset(assets, toText(name)),
  GetMatch: ({ assets }, pattern) => matchAssets(assets, toText(pattern))[0] ?? null,
  Match: ({ assets }, pattern) => new Resources(matchAssets(assets, toText(pattern))),
  ByType: ({ assets }, type) => new Resources(matchAssets(assets, "**")).ByType(type),
  GetRemote: ({ assets }, url, ...[options]) => getRemote(assets, toText(url), new Options(options)),
  FromString: ({ assets }, target, text) => fromString(assets, toText(target), toText(text)),
  Copy: (_, target, resource) => copy(toResource(resource), toText(target)),
  ExecuteAsTemplate: (_, target, dot, resource) => executeAsTemplate(toResource(resource), toText(target), dot),
  Concat({ assets }, target, parts) {
    if (!isList(parts)) throw new SiteError(`expected a slice of resources, not ${describe(parts)}`);
    return concat(assets, toText(target), [...parts].map(toResource));
  },
  Publish(_, value) {
    toResource(value).Publish();
    return value;
  },
  PostProcess({ assets }, resource) {
    return new PostProcessed(assets, toResource(resource).spec);
  },
});

import { mediaTypeOfFile } from "../config/media-types.ts";
import type { MediaType } from "../config/types.ts";
import { compileGlob } from "../data/glob.ts";
import { toText } from "../go/values/cast.ts";
import { isList, Params, type Value, type ValueMap } from "../go/values/value.ts";
import type { FileEntry } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import { fileBody } from "./body.ts";
import type { AssetHost } from "./host.ts";
import { Resource } from "./resource.ts";

export interface PageResource {
  /** A file of the bundle, or one that a content adapter made. */
  readonly content: FileEntry;
  /** As `Asset.path`: "posts/trip/cover.jpg". */
  readonly target: string;
  /** Its path within the bundle: "cover.jpg". */
  readonly name: string;
  /** The same without a language code, by which it is found too. */
  readonly originalName?: string;
  readonly title?: string;
  readonly params?: ValueMap;
  /** By default, the one that the target's extension names. */
  readonly mediaType?: MediaType;
  /** Passed on as `Asset.bundle` to everything that is made from it. */
  readonly bundle: string;
  /** False if nothing serves the target unless it is published. By default, true. */
  readonly isServed?: boolean;
  /** The base URL of the language that it belongs to, if that is not the render's. */
  readonly baseURL?: string;
}

export function pageResource(host: AssetHost, { content, target, ...described }: PageResource): Resource {
  return new Resource(host, {
    ...described,
    body: fileBody(content),
    title: described.title ?? described.name,
    mediaType: described.mediaType ?? mediaTypeOfFile(host.config, target),
    isServed: described.isServed ?? true,
    target: () => target,
    sourcePath: target,
    file: content.path,
  });
}

/** Applies a page's `resources` front matter to its resources, which must be in order, since `:counter` counts them. */
export function withMetadata(resources: readonly Resource[], metadata: Value | undefined, file: string): Resource[] {
  const rules = (isList(metadata) ? [...metadata] : []).map((rule) => readRule(rule, file));
  if (rules.length === 0) return [...resources];
  const counters = new Map<string, number>();
  return resources.map((resource) => {
    const matching = rules.filter((rule) => rule.matches(resource.Name().toLowerCase()));
    const pick = (field: "name" | "title"): string | undefined => {
      const rule = matching.find(({ fields }) => fields.has(field));
      const text = rule && toText(rule.fields.get(field) ?? "");
      if (!rule || !text?.includes(":counter")) return text;
      const count = (counters.get(field + rule.source) ?? 0) + 1;
      counters.set(field + rule.source, count);
      return text.replaceAll(":counter", String(count));
    };
    const params = [resource.Params(), ...matching.map(({ fields }) => fields.get("params"))];
    return resource.describe({
      name: pick("name")?.replace(/^\//, "") ?? resource.Name(),
      title: pick("title") ?? resource.Title(),
      params: new Params(params.flatMap((map) => (map instanceof Map ? [...map] : []))),
    });
  });
}

function readRule(rule: Value, file: string) {
  const fields = new Params(rule instanceof Map ? rule : []);
  // Hugo passes over an entry without `src`, and so must a site that builds with it.
  if (!fields.has("src")) return { fields, source: "", matches: () => false };
  const source = toText(fields.get("src") ?? "").toLowerCase();
  try {
    return { fields, source, matches: compileGlob(source) };
  } catch (cause) {
    throw new SiteError(`"${source}" in \`resources\` is not a valid glob`, { file }, { cause });
  }
}

import { Flag, isBranchKind, type MadeBlob, type ResourceEntry } from "../catalog/entry.ts";
import { ADAPTED_RANK, type ContentFile, type Indexer } from "../catalog/indexer.ts";
import { joinPath, normalisePath, spelledPagePath } from "../catalog/logical-path.ts";
import type { Outline } from "../catalog/outline.ts";
import { paramAt } from "../catalog/params.ts";
import { encodeShard, type IndexedPage } from "../catalog/shard.ts";
import type { PageKind } from "../config/types.ts";
import { toParams } from "../data/params.ts";
import { toStored } from "../data/stored.ts";
import { toText } from "../go/values/cast.ts";
import { encodeJson } from "../go/values/json.ts";
import { Params } from "../go/values/value.ts";
import type { FileEntry } from "../storage/types.ts";
import { SiteError } from "../support/error.ts";
import type { Addition } from "./adapters.ts";
import type { EncodedShard } from "./catalog.ts";
import { branchOf, type FoundBranch } from "./survey.ts";

const PAGES_IN_A_SHARD = 512;

type Write = (content: Uint8Array | string) => MadeBlob;

const textAt = (fields: Params, key: string) => toText(paramAt(fields, key) ?? "");

/** The path within the content that an addition is for. */
function pathOf({ kind, origin, fields }: Addition): string {
  if (kind !== "entry") return normalisePath(joinPath(origin.name.folder, textAt(fields, "path")));
  const destination = textAt(fields, "destination");
  return /\.[a-z]\w*$/i.test(destination) ? joinPath(destination) : `${joinPath(origin.name.folder, destination)}.md`;
}

const kindOf = (fields: Params) => fields.get("kind") as PageKind;

/** The list pages among the additions, whose cascades reach other pages. */
export function addedBranches(additions: readonly Addition[]): FoundBranch[] {
  return additions.flatMap((addition) => {
    const { kind, fields, origin } = addition;
    if (kind === "page") return isBranchKind(kindOf(fields)) ? branchOf(pathOf(addition), origin, fields) : [];
    const list = kind === "entry" ? /^(.*)\/_index\.[^/]*$/.exec(pathOf(addition)) : null;
    return list ? branchOf(normalisePath(list[1] || "/"), origin, toParams(addition.data)) : [];
  });
}

/** Makes catalog shards, and data files, of what adapters asked for. Of two for one path, the later wins. */
export function indexAdditions(additions: readonly Addition[], indexer: Indexer, outline: Outline, write: Write) {
  const pages = new Map<string, IndexedPage>();
  const resources: ResourceEntry[] = [];
  const files: FileEntry[] = [];
  for (const addition of additions) {
    const { kind, origin, fields } = addition;
    const path = pathOf(addition);
    const placement = indexer.place(origin, fields.get("sites"));
    const content = indexer.contentFile(origin.file, { ...placement, path: path.slice(1), priority: 0 });
    try {
      if (kind === "page" || (kind === "entry" && content?.role === "page")) {
        const made =
          kind === "page"
            ? adaptedPage(addition, indexer, outline, write)
            : entryPage(addition, content as ContentFile, indexer, outline, write);
        for (const page of made) pages.set(`${page.entry.site} ${page.entry.path}`, page);
      } else if (kind === "entry" && path.startsWith("/data/"))
        files.push({ path: path.slice(1), ...write(entryText(addition)) });
      else if (content)
        resources.push(
          ...indexer.resources(content).map((entry) => ({ ...entry, adapted: adaptedResource(addition, write) })),
        );
    } catch (error) {
      if (!(error instanceof SiteError) || error.position) throw error;
      throw new SiteError(`the page ${path}: ${error.reason}`, { file: origin.file }, { cause: error });
    }
  }
  const all = [...pages.values()];
  const shards: EncodedShard[] = resources.length > 0 ? [encodeShard([], resources)] : [];
  for (let at = 0; at < all.length; at += PAGES_IN_A_SHARD)
    shards.push(encodeShard(all.slice(at, at + PAGES_IN_A_SHARD), []));
  return { shards, files };
}

function adaptedPage(addition: Addition, indexer: Indexer, outline: Outline, write: Write): IndexedPage[] {
  const { origin, fields } = addition;
  const text = textAt(fields, "content.value");
  const dates = fields.get("dates");
  const frontMatter = new Params([...fields, ...(dates instanceof Map ? dates : [])]);
  for (const key of ["content", "dates", "headless", "kind", "path"]) frontMatter.delete(key);
  frontMatter.set("markup", textAt(fields, "content.mediatype").replace(/^text\//, "") || "markdown");
  const spelledPath = pathOf(addition);
  const more = { body: write(text), rank: ADAPTED_RANK };
  const overrides = {
    spelledPath,
    kind: spelledPath === "/" ? "home" : kindOf(fields),
    flags: Flag.adapted,
    more,
  } as const;
  return indexer.pagesFrom(origin, frontMatter, { text, file: origin.file, firstLine: 1 }, outline, overrides);
}

function entryPage({ fields, data }: Addition, content: ContentFile, indexer: Indexer, outline: Outline, write: Write) {
  const text = textAt(fields, "body");
  const overrides = { spelledPath: spelledPagePath(content.name), more: { body: write(text), rank: ADAPTED_RANK } };
  return indexer.pagesFrom(content, toParams(data), { text, file: content.file, firstLine: 1 }, outline, overrides);
}

const entryText = ({ data, fields }: Addition): string =>
  (data === undefined ? "" : encodeJson(data)) + textAt(fields, "body");

function adaptedResource(addition: Addition, write: Write): ResourceEntry["adapted"] {
  const { kind, fields, resource } = addition;
  if (kind === "entry") return { body: write(entryText(addition)) };
  return {
    body: write(resource?.bytes ?? textAt(fields, "content.value")),
    mediaType: textAt(fields, "content.mediatype") || resource?.mediaType,
    target: resource?.target,
    name: textAt(fields, "name") || undefined,
    title: textAt(fields, "title") || undefined,
    params: fields.has("params") ? toStored(fields.get("params") ?? null) : undefined,
  };
}

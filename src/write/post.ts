import { isDeepStrictEqual } from "node:util";
import type { SiteConfig } from "../config/types.ts";
import { splitFrontMatter } from "../data/front-matter.ts";
import { toParams } from "../data/params.ts";
import type { Time } from "../go/time/time.ts";
import { toPlain, tryText } from "../go/values/cast.ts";
import { isList, type Params, type Value } from "../go/values/value.ts";
import type { FieldChanges } from "./front-matter.ts";
import { escapeAlt, unescapeAlt, unescapeText } from "./text.ts";

export interface Attachment {
  readonly kind: "photo" | "audio" | "video";
  /** As the post has it, which may be relative. */
  readonly url: string;
  readonly alt: string;
}

/** What the editor and apps can say of a post. Whatever else its file holds is left alone. */
export interface Post {
  readonly title: string;
  /** Markdown, as it was typed. */
  readonly text: string;
  readonly summary: string;
  readonly date: Time | undefined;
  readonly tags: readonly string[];
  readonly isDraft: boolean;
  readonly visibility: "public" | "unlisted" | "private";
  readonly attachments: readonly Attachment[];
  /** Micropub's other properties, such as `in-reply-to`. They go in one table, so that none can be a field of Hugo's. */
  readonly others: Readonly<Record<string, unknown>>;
}

export const BLANK: Post = {
  title: "",
  text: "",
  summary: "",
  date: undefined,
  tags: [],
  isDraft: false,
  visibility: "public",
  attachments: [],
  others: {},
};

const LAST_ATTACHMENT = /(?:^|\n\n)(?:!\[((?:\\.|[^\]\\\n])*)\]|\[(Audio|Video)\])\(([^\s()<>]+)\)$/;

export const tagsField = ({ taxonomies }: SiteConfig): string =>
  ["tags", "categories"].find((name) => taxonomies.some(({ plural }) => plural === name)) ?? "tags";

const textsIn = (value: Value | undefined): string[] =>
  (isList(value) ? [...value] : [value ?? ""]).flatMap(
    (item) => tryText(item instanceof Map ? (item.get("url") ?? "") : item) || [],
  );

/** `facts` are what the catalog makes of its dates and of the many ways to write a switch. */
export function readPost(
  source: string,
  file: string,
  config: SiteConfig,
  facts: Pick<Post, "date" | "isDraft" | "visibility">,
): Post {
  const { data, body } = splitFrontMatter(source, file);
  const fields = toParams(data);
  const attachments: Attachment[] = [];
  let text = body.replace(/^\s*\n/, "").trimEnd();
  for (let found = LAST_ATTACHMENT.exec(text); found; found = LAST_ATTACHMENT.exec(text)) {
    const [, alt = "", label, url = ""] = found;
    const kind = label === "Audio" ? "audio" : label ? "video" : "photo";
    if (kind === "audio" && !fields.has("audio")) break;
    if (kind !== "audio") attachments.unshift({ kind, url, alt: unescapeAlt(alt) });
    text = text.slice(0, found.index);
  }
  for (const url of textsIn(fields.get("audio"))) attachments.push({ kind: "audio", url, alt: "" });
  const [title = "", summary = ""] = ["title", "summary"].map((name) => tryText(fields.get(name) ?? ""));
  const others = Object(toPlain(data.get("micropub") ?? null));
  return {
    ...facts,
    title,
    summary,
    text: unescapeText(text),
    tags: textsIn(fields.get(tagsField(config))),
    attachments,
    others,
  };
}

/** `linksAudio` is for a theme that may know nothing of the `audio` field. */
export function bodyOf(text: string, attachments: readonly Attachment[], linksAudio: boolean): string {
  const lines = attachments.flatMap(({ kind, url, alt }) => {
    if (kind === "photo") return `![${escapeAlt(alt)}](${url})`;
    return kind === "video" ? `[Video](${url})` : linksAudio ? `[Audio](${url})` : [];
  });
  const body = [text.trimEnd(), ...lines].filter(Boolean).join("\n\n");
  return body && `${body}\n`;
}

function fieldsOf(post: Post, config: SiteConfig, old: Params | undefined): FieldChanges {
  const audio = post.attachments.flatMap(({ kind, url }) => (kind === "audio" ? url : []));
  const { list: _, ...build } = Object(toPlain(old?.get("build") ?? null));
  if (post.visibility === "unlisted") build.list = "never";
  const orNone = (table: object) => (Object.keys(table).length > 0 ? table : undefined);
  // A field that the file has is set to false, since removing it would let a cascade hide the page.
  const switched = (name: string, isOn: boolean) => isOn || (old?.has(name) ? false : undefined);
  return {
    title: post.title || undefined,
    date: post.date,
    draft: switched("draft", post.isDraft),
    private: switched("private", post.visibility === "private"),
    build: orNone(build),
    [tagsField(config)]: orNone(post.tags),
    summary: post.summary || undefined,
    audio: audio.length > 1 ? audio : audio[0],
    micropub: orNone(post.others),
  };
}

/** The fields in which two versions of a post differ. `source` is the file of the older. */
export function changedFields(old: Post, post: Post, config: SiteConfig, source?: string): FieldChanges {
  const own = source === undefined ? undefined : toParams(splitFrontMatter(source, "").data);
  const [before, after] = [fieldsOf(old, config, own), fieldsOf(post, config, own)];
  const isSame = (name: string) =>
    name === "date" ? old.date?.seconds === post.date?.seconds : isDeepStrictEqual(before[name], after[name]);
  const changes = Object.entries(after).filter(([name]) => !isSame(name));
  const turnedOff = changes.map(([name, value]) => [name, value ?? (before[name] === true ? false : undefined)]);
  // Hugo would go by the older of two dates.
  const dates = own?.has("publishdate") && !isSame("date") ? [["publishDate", post.date]] : [];
  return Object.fromEntries([...turnedOff, ...dates]);
}

import { decodeHTML } from "entities";
import type { Element } from "hast";
import { escapeHtml } from "../../go/text/html-escape.ts";
import { descendants } from "../html.ts";
import { text } from "../json.ts";
import { breakLines, splitParagraphs } from "../paragraphs.ts";
import { imageHtml } from "../post.ts";

/* An export holds a post as it was typed. This does what WordPress does to it before a reader sees it. */

export interface Attachment {
  readonly id: number;
  readonly order: number;
  readonly url: string;
  /** The page that shows it. */
  readonly link: string;
  readonly alt: string;
  readonly caption: string;
}

export interface Library {
  /** By their ids, by the ids of their posts, and by their pages. */
  readonly attachments: ReadonlyMap<string, Attachment>;
  readonly attachedTo: ReadonlyMap<string, readonly Attachment[]>;
  readonly attachmentPages: Map<string, Attachment>;
  /** The content of synced patterns, by their ids. */
  readonly patterns: ReadonlyMap<string, string>;
}

interface Context {
  readonly postId: string;
  readonly library: Library;
  readonly warnings: Set<string>;
}

type Attributes = Readonly<Record<string, string | undefined>>;
type Shortcode = (attributes: Attributes, content: string, context: Context) => string | undefined;

const IMAGE = /\.(jpe?g|png|gif|webp|avif)(\?|$)/i;
const AUDIO = /\.(mp3|m4a|ogg|wav|flac)(\?|$)/i;
const VIDEO = /\.(mp4|m4v|webm|ogv|mov)(\?|$)/i;

const figure = (content: string, caption: string) =>
  `<figure>${content}${caption.trim() && `<figcaption>${caption.trim()}</figcaption>`}</figure>`;

/** WordPress would ask the URL's host for a player. A link needs nobody's code. */
function embed(url: string | undefined): string | undefined {
  if (!url || !/^(https?:)?\//.test(url)) return undefined;
  const tag = AUDIO.test(url) ? "audio" : VIDEO.test(url) && "video";
  if (tag) return `<${tag} src="${escapeHtml(url)}"></${tag}>`;
  return IMAGE.test(url) ? imageHtml(url) : `<a href="${escapeHtml(url)}">${escapeHtml(url)}</a>`;
}

/** Those that the shortcode lists, or else those of this kind that were uploaded to the post. */
function chosen({ ids, include, exclude = "", id }: Attributes, kind: RegExp, context: Context): Attachment[] {
  const { library, postId, warnings } = context;
  const listed = (ids ?? include)?.match(/\d+/g);
  const excluded = new Set(exclude.match(/\d+/g)?.map(Number));
  const found = listed
    ? listed.flatMap((each) => library.attachments.get(each) ?? [])
    : (library.attachedTo.get(id ?? postId) ?? [])
        .filter((each) => kind.test(each.url) && !excluded.has(each.id))
        .sort((a, b) => a.order - b.order || a.id - b.id);
  if (found.length < (listed?.length ?? 1)) {
    warnings.add('the export lacks files of its gallery or playlist. Export "All content", which lists them');
  }
  return found;
}

const caption: Shortcode = (attributes, content) => {
  const [, picture = content, rest = ""] =
    /^\s*((?:<a\s[^>]*>\s*)?<img\s[^>]*>(?:\s*<\/a>)?)(.*)$/is.exec(content) ?? [];
  return figure(picture, attributes.caption ?? rest);
};

const gallery: Shortcode = (attributes, _, context) =>
  chosen(attributes, IMAGE, context)
    .map(({ url, alt, caption }) => (caption ? figure(imageHtml(url, alt), caption) : `<p>${imageHtml(url, alt)}</p>`))
    .join("") || undefined;

const player =
  (tag: "audio" | "video"): Shortcode =>
  ({ poster, ...attributes }, _, context) => {
    const [kind, sources] = [tag === "audio" ? AUDIO : VIDEO, Object.values(attributes)];
    const url = sources.find((value) => kind.test(value ?? ""));
    if (!url && attributes.src) return embed(attributes.src);
    const src = url ?? chosen({}, kind, context)[0]?.url;
    return src && `<${tag} src="${escapeHtml(src)}"${poster ? ` poster="${escapeHtml(poster)}"` : ""}></${tag}>`;
  };

const playlist: Shortcode = (attributes, _, context) =>
  chosen(attributes, attributes.type === "video" ? VIDEO : AUDIO, context)
    .map(({ url }) => `<p>${embed(url) ?? ""}</p>`)
    .join("") || undefined;

const link: Shortcode = (attributes, content) => embed(decodeHTML(content.trim()) || attributes.url || attributes.src);

const code: Shortcode = ({ language, lang }, content) => {
  if (!content) return undefined;
  // The editor stores the code escaped or as it is, depending on the tab that it was typed in.
  const source = (/[<>]/.test(content) ? content : decodeHTML(content)).replace(/^\n|\n$/g, "");
  return `<pre><code class="language-${escapeHtml(language ?? lang ?? "text")}">${escapeHtml(source)}</code></pre>`;
};

const SHORTCODES = new Map<string, Shortcode>(
  Object.entries({
    ...{ caption, wp_caption: caption, gallery, slideshow: gallery, playlist },
    ...{ audio: player("audio"), video: player("video"), embed: link, youtube: link, vimeo: link, soundcloud: link },
    ...{ code, sourcecode: code },
  }),
);

const ATTRIBUTE = /([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))|(https?:\S+)/g;
/** Code samples come first, so that a shortcode in one stays text. */
const TAG = /<(pre|code)\b.*?<\/\1>|\[(\[?)([a-z][\w-]*)((?:[\s=][^[\]]*?)?)\/?\]/gis;

function attributesOf(written: string): Attributes {
  const pairs = [...decodeHTML(written.replace(/^=/, " ")).matchAll(ATTRIBUTE)];
  return Object.fromEntries(
    pairs.map(([, name = "src", ...values]) => [name.toLowerCase(), values.find((value) => value !== undefined)]),
  );
}

function expandShortcodes(html: string, context: Context): string {
  let [result, done] = ["", 0];
  for (const { 0: tag, 2: extraBracket, 3: name, 4: written = "", index } of html.matchAll(TAG)) {
    if (!name || index < done) continue;
    const start = index + tag.length;
    const expand = SHORTCODES.get(name);
    const closing = html.indexOf(`[/${name}]`, start);
    const isPaired = closing >= 0 && !html.slice(start, closing).includes(`[${name} `);
    if (!expand && (isPaired || /=["']/.test(written)))
      context.warnings.add(`the shortcode [${name}] is a plugin's, and stays as text`);
    if (!expand) continue;
    let end = isPaired ? closing + name.length + 3 : start;
    let replacement: string | undefined;
    if (extraBracket && html[end] === "]") replacement = html.slice(index + 1, end++);
    else
      replacement = expand(attributesOf(written), isPaired ? html.slice(start, closing) : "", context)?.replace(
        /^/,
        extraBracket ?? "",
      );
    if (replacement === undefined) continue;
    result += html.slice(done, index) + replacement;
    done = end;
  }
  return result + html.slice(done);
}

/** A post's footnotes are stored beside its text, as JSON. */
function footnotesHtml(json: string | undefined): string {
  let notes: unknown;
  try {
    notes = JSON.parse(json ?? "");
  } catch {
    return "";
  }
  const items = [notes].flat().map((note) => `<li id="${escapeHtml(text(note, "id"))}">${text(note, "content")}</li>`);
  return `<div class="footnotes"><ol>${items.join("")}</ol></div>`;
}

/** A block that is only a comment is made by the server each time, from what the export may not have. */
function expandBlocks(html: string, footnotes: string | undefined, context: Context, within: string[] = []): string {
  const lost = new Set<string>();
  const expanded = html.replace(
    /<!-- wp:([\w/-]+) (?:(\{(?:(?!-->).)*\}) )?\/-->/gs,
    (_, name: string, settings = "") => {
      const id = name === "block" ? (/"ref":(\d+)/.exec(settings)?.[1] ?? "") : "";
      const pattern = within.includes(id) || within.length > 2 ? undefined : context.library.patterns.get(id);
      const made =
        name === "footnotes"
          ? footnotesHtml(footnotes)
          : pattern && expandBlocks(pattern, "", context, [...within, id]);
      if (name === "jetpack/paywall") return _;
      if (!made) lost.add(name);
      return made ?? "";
    },
  );
  if (lost.size > 0)
    context.warnings.add(`these blocks are made by WordPress on each visit, and are left out: ${[...lost].join(", ")}`);
  return expanded;
}

/** A URL alone on its line, outside code, is an embed. */
const BARE_URL = /<(pre|code)\b.*?<\/\1>|(?<=^|\n|<p>)[ \t]*(https?:\/\/[^\s<>"]+)[ \t]*(?=$|\n|<\/p>)/gs;

export function wordPressHtml(content: string, postId: string, footnotes: string | undefined, library: Library) {
  const context = { postId, library, warnings: new Set<string>() };
  const html = expandShortcodes(expandBlocks(content, footnotes, context), context).replace(
    BARE_URL,
    (whole, _tag, url?: string) => (url && embed(decodeHTML(url))) ?? whole,
  );
  const tidy = (body: Element) => {
    // An attachment's page is not imported, so a link to it goes to the file.
    for (const { properties } of descendants(body)) {
      const attachment = properties.href && library.attachmentPages.get(String(properties.href));
      if (attachment) properties.href = attachment.url;
    }
    // The block editor writes its own paragraphs.
    if (!content.includes("<!-- wp:")) breakLines(body);
    splitParagraphs(body);
  };
  return { html, tidy, warnings: [...context.warnings] };
}

import { posix } from "node:path";
import { type Entry, Flag } from "../catalog/entry.ts";
import { type FrontMatterFormat, splitBody } from "../data/body.ts";
import type { Time } from "../go/time/time.ts";
import type { Post } from "./post.ts";
import { NEWEST, type WritableSite } from "./site.ts";

const LONGEST_SLUG = 60;

/** How a site keeps posts of one kind. */
export interface Custom {
  readonly folder: string;
  /** What comes before a post's own name: its date, or nothing. */
  readonly prefix: string;
  readonly isBundle: boolean;
  /** With the language's code, if file names have one. */
  readonly ending: string;
  readonly format: FrontMatterFormat;
  readonly statesSlug: boolean;
}

export function slugOf(text: string): string {
  const words =
    text
      .normalize("NFC")
      .toLowerCase()
      .replace(/['’]/g, "")
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return [...words.join("-")].slice(0, LONGEST_SLUG).join("").replace(/-$/, "");
}

/** A post's folder, with the parts that are its date put as Go's layouts. */
function folderPattern({ file, flags, date }: Entry): string {
  const parts = posix.dirname(flags & Flag.leaf ? posix.dirname(file) : file).split("/");
  const layouts = ["2006-01-02", "2006-01", "2006", "01", "02"];
  return parts
    .map((part) => {
      if (date.IsZero()) return /^(19|20)\d\d$/.test(part) ? "\x002006" : part;
      const at = layouts.findIndex((layout) => date.Format(layout) === part);
      // What is used is dropped, so that the second of January is told from the first of February.
      return at < 0 ? part : `\0${layouts.splice(0, at + 1).at(-1)}`;
    })
    .join("/");
}

/** Notes go where the newest untitled posts are, articles where the titled ones are, and pages at the top. */
export async function customFor(site: WritableSite, post: Post, date: Time, isPage: boolean): Promise<Custom> {
  const { project } = site.renderer.edition;
  const own = site.entries.filter(
    (entry) => project.siteOf(entry) === project.defaultSite && /\.(md|markdown)$/.test(entry.file),
  );
  // Some microblogs number their notes, and give them no front matter.
  const isPost = ({ path, date, title }: Entry) => !date.IsZero() || (!title && /\/[\d._-]+$/.test(path));
  const posts = own.filter((entry) => isPost(entry) && entry.path.lastIndexOf("/") > 0);
  const alike = posts.filter(({ title }) => !title === !post.title);
  const kin = isPage ? own.filter(({ path }) => path.lastIndexOf("/") === 0) : alike.length > 0 ? alike : posts;
  const groups = Map.groupBy(
    (kin.length > 0 || isPage ? kin : own.filter(({ date }) => !date.IsZero())).slice(0, NEWEST),
    folderPattern,
  );
  // A folder with posts of its own counts those of its subfolders too, since a new post's topic is not known.
  const countIn = (folder: string) =>
    [...groups].flatMap(([other, all]) =>
      `${other}/`.startsWith(`${folder}/`) && !other.includes("\0", folder.length) ? all : [],
    ).length;
  const [pattern, [model] = []] = [...groups].sort(([a], [b]) => countIn(b) - countIn(a))[0] ?? [];
  const mount = project.config.mounts.find(
    ({ component, target, module }) => component === "content" && !target && module === 0,
  );
  const root = mount?.source ?? "content";
  const statesSlug = Object.keys(site.config.permalinks ?? {}).length > 0;
  if (!pattern || !model) {
    const section = isPage ? "" : post.title || !site.hasDefaultTheme ? "posts" : "notes";
    return {
      folder: posix.join(root, section),
      prefix: "",
      isBundle: false,
      ending: ".md",
      format: "yaml",
      statesSlug,
    };
  }
  const isBundle = (model.flags & Flag.leaf) !== 0;
  const name = posix.basename(isBundle ? posix.dirname(model.file) : model.file);
  const layout = ["2006-01-02-", "2006-01-02_", "20060102-"].find((layout) =>
    name.startsWith(model.date.Format(layout)),
  );
  const { format } = splitBody((await site.read([model]))[0]?.source ?? "");
  const language = `.${site.config.language.key}`;
  return {
    folder: pattern.replace(/\0([^/]+)/g, (_, layout: string) => date.Format(layout)),
    prefix: layout && !isPage ? date.Format(layout) : "",
    isBundle,
    ending: (model.file.replace(/\.\w+$/, "").endsWith(language) ? language : "") + posix.extname(model.file),
    format: format === "toml" || format === "json" ? format : "yaml",
    statesSlug: statesSlug || model.more.slug !== undefined,
  };
}

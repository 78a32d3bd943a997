import { Flag } from "../catalog/entry.ts";
import { decodeText } from "../data/text.ts";
import { Conflict } from "../git/commit.ts";
import { GitError } from "../git/error.ts";
import { Remote } from "../git/remote.ts";
import { previewEdit, publishEdit } from "../publish/commit-edit.ts";
import { connector, type GitSource } from "../publish/git-source.ts";
import type { Publisher } from "../publish/publisher.ts";
import { isPrivateSite } from "../tree/visibility/audience.ts";
import {
  type Composed,
  type Composing,
  composeNew,
  composeUpdate,
  filesOfPost,
  newUploadsIn,
  type Placing,
} from "./compose.ts";
import { WriteError } from "./error.ts";
import { dropUploads, holdDeleted, readDeleted, readUpload } from "./holding.ts";
import type { Post } from "./post.ts";
import { type StoredPost, WritableSite } from "./site.ts";

const MOST_TEXT_BYTES = 512 << 10;
/** With their pack and their copies in storage, these must fit an isolate's memory. */
export const MOST_POST_BYTES = 25 << 20;
const MOST_NAMES_TAKEN = 5;
export const EDITOR_PREVIEW = "(editor)";

export interface Saved {
  /** Encoded, and from the host's root. */
  readonly path: string;
  /** False if git has the change, and the site will within a minute. */
  readonly isLive: boolean;
}

export interface Draft {
  /** A new post, or what becomes of a stored one. */
  post(site: WritableSite, stored: StoredPost | undefined): Post | Promise<Post>;
  /** The post to change. Without it, a new one is made. */
  readonly url?: string | undefined;
  /** The blob id of the file as the writer saw it. */
  readonly version?: string | undefined;
  readonly placing?: Omit<Placing, "taken">;
  /** Files that came with the request, by the names that its links have. */
  readonly files?: ReadonlyMap<string, Uint8Array>;
}

function changedMeanwhile(path: string, post?: Post): WriteError {
  const remedy = post ? "Your text is kept: open the post again, and put it in" : "Look at it, and try again";
  const message = `${path} has been changed elsewhere since you opened it, so nothing was saved. ${remedy}`;
  return Object.assign(new WriteError(message, 409, "conflict"), { text: post?.text });
}

/** The one way in which the editor and apps write. */
export class Writer {
  readonly #publisher: Publisher;
  readonly #source: GitSource | undefined;

  constructor(publisher: Publisher, source: GitSource | undefined) {
    this.#publisher = publisher;
    this.#source = source;
  }

  async save(draft: Draft): Promise<Saved> {
    const taken = new Set<string>();
    for (let attempt = 0; ; attempt++) {
      const { site, post, composed, uploads } = await this.#compose(draft, taken);
      try {
        const saved = await this.#publish(site, composed);
        // Those who knew an upload's address must not see a photo that is now hidden.
        const isHidden = composed.entry.flags & (Flag.private | Flag.draft) || composed.entry.date.millis > site.now;
        if (isHidden) await dropUploads(this.#publisher.store.bucket, [...uploads.keys()]);
        return saved;
      } catch (error) {
        if (!(error instanceof Conflict)) throw error;
        if (draft.url || attempt === MOST_NAMES_TAKEN) throw changedMeanwhile(error.path, post);
        taken.add(error.path);
      }
    }
  }

  /** Gives the path at which a preview shows the post. No preview shows a private page, so there it is a draft. */
  async preview(draft: Draft): Promise<string> {
    const post: Draft["post"] = async (...given) => ({
      ...(await draft.post(...given)),
      visibility: "public",
      isDraft: true,
    });
    const { site, composed } = await this.#compose({ ...draft, version: undefined, post }, new Set());
    const root = await previewEdit(this.#publisher, composed, EDITOR_PREVIEW);
    return (
      root + site.pathsOf(composed.entry).link.slice(encodeURI(site.renderer.edition.editionKey.basePath).length + 1)
    );
  }

  async delete(url: string): Promise<Saved> {
    const site = await WritableSite.open(this.#publisher);
    const stored = await site.find(url);
    const files = await filesOfPost(site, stored);
    if (files.reduce((sum, { ref }) => sum + ref[2], 0) > MOST_POST_BYTES) {
      throw new WriteError(
        `this post's files are over ${MOST_POST_BYTES >> 20} MiB, too much to keep for undoing. Delete it in git`,
        413,
      );
    }
    const { blobs } = site.renderer.context.storage;
    const contents = await Promise.all(files.map(async ({ path, ref }) => [path, await blobs.read(ref)] as const));
    await holdDeleted(
      this.#publisher.store.bucket,
      WritableSite.pathIn(url).replace(/\/$/, ""),
      new Map(contents),
      site.now,
    );
    const changes = files.map(({ path, id }) => ({ path, before: id, bytes: undefined }));
    const edit = { entry: stored.entry, changes, message: `Delete ${stored.file.path}` };
    return this.#publish(site, edit).catch(explainConflict);
  }

  async undelete(url: string): Promise<Saved> {
    const [site, files] = await Promise.all([
      WritableSite.open(this.#publisher),
      readDeleted(this.#publisher.store.bucket, WritableSite.pathIn(url).replace(/\/$/, "")),
    ]);
    const pages = [...(files ?? [])].filter(([path]) => files?.size === 1 || /\/index(\.[\w-]+)?\.\w+$/.test(path));
    const [file, bytes] = pages.sort(([a], [b]) => a.length - b.length)[0] ?? [];
    if (!files || !file || !bytes)
      throw new WriteError(`no post at ${url} was deleted in the last 30 days`, 404, "not_found");
    const changes = [...files].map(([path, bytes]) => ({ path, before: undefined, bytes }));
    return this.#publish(site, {
      entry: site.entryFor(file, decodeText(bytes)),
      changes,
      message: `Restore ${file}`,
    }).catch(explainConflict);
  }

  async #compose({ url, version, placing, files, ...draft }: Draft, taken: ReadonlySet<string>) {
    const site = await WritableSite.open(this.#publisher);
    const stored = url === undefined ? undefined : await site.find(url);
    const post = await draft.post(site, stored);
    if (stored && version && stored.file.id !== version) throw changedMeanwhile(stored.file.path, post);
    if (JSON.stringify(post).length > MOST_TEXT_BYTES)
      throw new WriteError(`a post may have ${MOST_TEXT_BYTES >> 10} KiB of text at most`, 413);
    if (!post.title && !post.text.trim() && post.attachments.length === 0) throw new WriteError("the post is empty");
    const uploads = new Map<string, Uint8Array>();
    let total = 0;
    for (const name of await newUploadsIn(site, post, stored)) {
      const bytes = files?.get(name) ?? (await readUpload(this.#publisher.store.bucket, name));
      if (!bytes) throw new WriteError(`the upload ${name} has expired, or belongs to a hidden post. Upload it again`);
      total += bytes.length;
      if (total > MOST_POST_BYTES)
        throw new WriteError(
          `one change may bring ${MOST_POST_BYTES >> 20} MiB of files. Add the rest in an edit`,
          413,
        );
      uploads.set(name, bytes);
    }
    const composing: Composing = { site, uploads };
    const composed = stored
      ? await composeUpdate(composing, stored, post)
      : await composeNew(composing, post, { ...placing, taken });
    return { site, post, composed, uploads };
  }

  async #publish(site: WritableSite, composed: Composed): Promise<Saved> {
    const isPrivate = composed.entry.flags & Flag.private || isPrivateSite(site.config);
    if (this.#source && isPrivate && composed.changes.some(({ bytes }) => bytes)) await checkIsClosed(this.#source);
    return {
      isLive: await publishEdit(this.#publisher, this.#source, composed),
      path: site.pathsOf(composed.entry).link,
    };
  }
}

const explainConflict = (error: unknown): Promise<never> =>
  Promise.reject(error instanceof Conflict ? changedMeanwhile(error.path) : error);

/** Asks the repository without a token. Any answer but a refusal means that a private post may not go there. */
async function checkIsClosed(source: GitSource): Promise<void> {
  const { url } = connector(source)();
  try {
    await new Remote(url, undefined).branches();
  } catch (error) {
    if (error instanceof GitError && error.isDenied) return;
    throw error;
  }
  throw new WriteError(
    `anyone can read the repository at ${url}, so a private post would not be private. Make the repository private`,
    403,
    "forbidden",
  );
}

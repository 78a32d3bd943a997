import { del, get, set } from "idb-keyval";
import { useEffect, useRef, useState } from "preact/hooks";
import type { EditorPhoto, EditorPost } from "../src/write/editor-api.ts";
import { call } from "./api.ts";

export interface Photo extends EditorPhoto {
  /** Set until it has been sent. */
  readonly file?: File;
}

/** A post as it is being written. */
export interface Draft extends EditorPost {
  readonly photos: readonly Photo[];
  /** Differs with each change, and stays when a request is tried again. */
  readonly key: string;
}

const BLANK: EditorPost = {
  path: "",
  version: "",
  title: "",
  text: "",
  tags: [],
  isDraft: false,
  visibility: "public",
  date: "",
  photos: [],
};

export const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

export const isEmpty = ({ title, text, photos }: Draft): boolean =>
  !title.trim() && !text.trim() && photos.length === 0;

const NOT_KEPT = "This browser will not keep a copy of your changes, so save them before you close the tab.";

/** Words are kept at each keystroke, where a closing tab cannot interrupt. Photos are too large for that place. */
async function keep(name: string, draft: Draft, old: Draft): Promise<void> {
  localStorage.setItem(name, JSON.stringify(draft));
  if (draft.photos.length === old.photos.length) return;
  await set(name, Object.fromEntries(draft.photos.flatMap(({ url, file }) => (file ? [[url, file]] : []))));
}

async function restore(name: string, onError: (error: Error) => void): Promise<Draft | undefined> {
  const kept: Draft | null = JSON.parse(localStorage.getItem(name) ?? "null");
  if (!kept || isEmpty(kept)) return undefined;
  const files = (await get<Record<string, File>>(name).catch(() => undefined)) ?? {};
  const photos = kept.photos.flatMap(({ file, ...photo }): Photo[] =>
    !file ? [photo] : files[photo.url] ? [{ ...photo, file: files[photo.url] as File }] : [],
  );
  if (photos.length < kept.photos.length) onError(new Error("This browser did not keep a photo. Add it again."));
  return { ...kept, photos };
}

async function erase(name: string): Promise<void> {
  localStorage.removeItem(name);
  await del(name);
}

/** The post at a path, or a new one for "". Changes that were not saved come back. */
export function useDraft(path: string, onError: (error: Error) => void) {
  const name = `deckle-draft:${path}`;
  const [draft, setDraft] = useState<Draft>();
  /** Two events may come between two renders. */
  const latest = useRef(draft);
  const [isRestored, setRestored] = useState(false);

  async function load(kept?: Draft): Promise<void> {
    latest.current = kept ?? { ...(path ? await call<EditorPost>("GET", "post", { path }) : BLANK), key: newKey() };
    setDraft(latest.current);
    setRestored(kept !== undefined);
  }

  useEffect(() => {
    restore(name, onError)
      .then(load, () => load())
      .catch(onError);
  }, [name]);

  function change(changes: Partial<Draft>): void {
    const old = latest.current as Draft;
    latest.current = { ...old, ...changes, key: newKey() };
    setDraft(latest.current);
    keep(name, latest.current, old).catch(() => onError(new Error(NOT_KEPT)));
  }

  const forget = () => erase(name).catch(() => undefined);
  const reset = () =>
    forget()
      .then(() => load())
      .catch(onError);
  return { draft, isRestored, change, forget, reset };
}

export function formOf({ key, ...post }: Draft): FormData {
  const form = new FormData();
  form.set("key", `${key} ${post.isDraft}`);
  form.set("post", JSON.stringify(post));
  for (const [at, { file }] of post.photos.entries()) if (file) form.set(`photo${at}`, file);
  return form;
}

import { del, get, set } from "idb-keyval";
import { useEffect, useState } from "preact/hooks";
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

/** Words are kept at each keystroke, where a closing tab cannot interrupt. Photos are too large for that place. */
async function restore(name: string): Promise<Draft | undefined> {
  const kept: Draft | null = JSON.parse(localStorage.getItem(name) ?? "null");
  const files = (await get<Record<string, File>>(name).catch(() => undefined)) ?? {};
  const photos = kept?.photos.flatMap(({ file, ...photo }): Photo[] =>
    !file ? [photo] : files[photo.url] ? [{ ...photo, file: files[photo.url] as File }] : [],
  );
  return kept && photos ? { ...kept, photos } : undefined;
}

/** The post at a path, or a new one for "". Changes that were not saved come back. */
export function useDraft(path: string, onError: (error: Error) => void) {
  const name = `deckle-draft:${path}`;
  const [draft, setDraft] = useState<Draft>();
  const [isRestored, setRestored] = useState(false);
  const load = async () =>
    setDraft({ ...(path ? await call<EditorPost>("GET", "post", { path }) : BLANK), key: newKey() });

  useEffect(() => {
    restore(name)
      .then((kept) => {
        setRestored(kept !== undefined);
        return kept ? setDraft(kept) : load();
      })
      .catch(onError);
  }, [name]);

  function change(changes: Partial<Draft>): void {
    setDraft((old) => {
      const next = { ...(old as Draft), ...changes, key: newKey() };
      localStorage.setItem(name, JSON.stringify(next));
      const files = changes.photos?.flatMap(({ url, file }) => (file ? [[url, file]] : []));
      if (files && files.length !== old?.photos.filter(({ file }) => file).length)
        set(name, Object.fromEntries(files)).catch(onError);
      return next;
    });
  }

  async function forget(): Promise<void> {
    localStorage.removeItem(name);
    setRestored(false);
    await del(name).catch(() => undefined);
  }

  return { draft, isRestored, change, forget, reset: () => forget().then(load).catch(onError) };
}

export function formOf({ key, ...post }: Draft): FormData {
  const form = new FormData();
  form.set("key", `${key} ${post.isDraft}`);
  form.set("post", JSON.stringify(post));
  for (const [at, { file }] of post.photos.entries()) if (file) form.set(`photo${at}`, file);
  return form;
}

import { useState } from "preact/hooks";
import type { EditorPost } from "../src/write/editor-api.ts";
import { ApiError, call, formatDate, type Saved } from "./api.ts";
import { type Draft, formOf, newKey, useDraft } from "./draft.ts";
import type { Tell } from "./notice.tsx";
import { Options } from "./options.tsx";
import { Photos } from "./photos.tsx";
import { Preview } from "./preview.tsx";

const isLater = ({ date }: Draft): boolean => date !== "" && Date.parse(date) > Date.now();

function outcomeOf(draft: Draft, { isLive }: Saved): string {
  if (draft.isDraft) return "Saved as a draft.";
  if (isLater(draft)) return `Scheduled for ${formatDate(draft.date)}.`;
  if (!isLive) return "Saved. It will be live within a minute.";
  return draft.visibility === "private"
    ? "Saved. Only you can see it."
    : draft.path && !draft.isDraft
      ? "Updated."
      : "Published.";
}

export function Compose({ path, tell }: { path: string; tell: Tell }) {
  const fail = (error: Error) => tell({ text: error.message, isProblem: true });
  const { draft, isRestored, change, forget, reset } = useDraft(path, fail);
  const [isBusy, setBusy] = useState(false);
  const [isOpen, setOpen] = useState<boolean>();
  const [preview, setPreview] = useState("");
  const [generation, setGeneration] = useState(0);
  if (!draft) return <h1 class="unseen">Loading</h1>;

  async function run(work: () => Promise<void>): Promise<void> {
    setBusy(true);
    tell(undefined);
    await work().catch(fail);
    setBusy(false);
  }

  const startAfresh = () => reset().then(() => setGeneration(generation + 1));

  async function explainConflict(error: unknown): Promise<undefined> {
    if (!(error instanceof ApiError) || error.code !== "conflict") throw error;
    const keepMine = async () => change({ version: (await call<EditorPost>("GET", "post", { path })).version });
    const text =
      "This post has been changed elsewhere since you opened it. Your text is still here, and nothing was saved.";
    tell({ text, isProblem: true, action: ["Let mine replace it", () => run(keepMine)] });
  }

  const save = (isDraft: boolean) =>
    run(async () => {
      // A draft is dated when it is published, unless it was given a later time.
      const post = { ...draft, isDraft, date: draft.isDraft && !isDraft && !isLater(draft) ? "" : draft.date };
      const saved = await call<Saved>("POST", "save", {}, formOf(post)).catch(explainConflict);
      if (!saved) return;
      await (path ? forget() : startAfresh());
      const isPublic = !isDraft && !isLater(post) && post.visibility !== "private";
      tell({ text: outcomeOf(post, saved), link: isPublic ? saved.url : saved.path }, path ? "#posts" : undefined);
    });

  const remove = () =>
    run(async () => {
      await call("POST", "delete", { path });
      await forget();
      const undo = () =>
        call("POST", "undelete", { path }).then(() => tell({ text: "Restored." }, `#edit${path}`), fail);
      tell({ text: "Deleted.", action: ["Undo", undo] }, "#posts");
    });

  function attach(files: FileList | null | undefined, event?: Event): void {
    const added = [...(files ?? [])]
      .filter(({ type }) => type.startsWith("image/"))
      .map((file) => ({ url: newKey(), alt: "", file }));
    if (added.length === 0) return;
    event?.preventDefault();
    change({ photos: [...(draft as Draft).photos, ...added] });
  }

  const isEmpty = !draft.title && !draft.text.trim() && draft.photos.length === 0;
  const showsAll =
    isOpen ??
    (path !== "" || draft.title !== "" || draft.date !== "" || draft.tags.length > 0 || draft.visibility !== "public");
  const isPublished = path !== "" && !draft.isDraft;
  return (
    <form
      class="compose"
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        save(false);
      }}
      onPaste={(event) => attach(event.clipboardData?.files, event)}
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => attach(event.dataTransfer?.files, event)}
    >
      <h1 class="unseen">{path ? "Edit a post" : "New post"}</h1>
      {isRestored && (
        <p class="aside">
          Your unsaved changes are back.{" "}
          <button type="button" class="quiet" onClick={startAfresh}>
            Discard them
          </button>
        </p>
      )}
      <fieldset class="sheet" disabled={isBusy}>
        {showsAll && (
          <input
            class="title"
            aria-label="Title"
            placeholder="Title"
            value={draft.title}
            onInput={({ currentTarget }) => change({ title: currentTarget.value })}
          />
        )}
        <textarea
          aria-label="Text"
          placeholder="What’s on your mind?"
          value={draft.text}
          autofocus
          onInput={({ currentTarget }) => change({ text: currentTarget.value })}
          onKeyDown={({ key, ctrlKey, metaKey }) => key === "Enter" && (ctrlKey || metaKey) && !isEmpty && save(false)}
        />
        <Photos photos={draft.photos} onChange={(photos) => change({ photos })} />
        <div class="tools">
          <label class="button quiet">
            Add photos
            <input
              class="unseen"
              type="file"
              accept="image/*"
              multiple
              onChange={({ currentTarget }) => {
                attach(currentTarget.files);
                currentTarget.value = "";
              }}
            />
          </label>
          <button type="button" class="quiet" aria-expanded={showsAll} onClick={() => setOpen(!showsAll)}>
            Title, tags and time
          </button>
        </div>
        {showsAll && <Options key={generation} draft={draft} change={change} />}
      </fieldset>
      <fieldset class="actions" disabled={isBusy}>
        {path && (
          <button type="button" class="quiet danger" onClick={remove}>
            Delete
          </button>
        )}
        <button
          type="button"
          disabled={isEmpty}
          onClick={() => run(async () => setPreview((await call<Saved>("POST", "preview", {}, formOf(draft))).path))}
        >
          Preview
        </button>
        <button type="button" disabled={isEmpty} onClick={() => save(true)}>
          {isPublished ? "Unpublish" : "Save draft"}
        </button>
        <button type="submit" class="primary" disabled={isEmpty}>
          {isLater(draft) ? "Schedule" : isPublished ? "Update" : "Publish"}
        </button>
      </fieldset>
      {preview && <Preview path={preview} onClose={() => setPreview("")} />}
    </form>
  );
}

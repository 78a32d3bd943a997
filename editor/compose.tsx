import { useState } from "preact/hooks";
import type { EditorPost, SavedPost } from "../src/write/editor-api.ts";
import { ApiError, call, formatDate } from "./api.ts";
import { type Draft, formOf, isEmpty, useDraft } from "./draft.ts";
import type { Tell } from "./notice.tsx";
import { Preview } from "./preview.tsx";
import { Sheet } from "./sheet.tsx";

const isLater = ({ date }: Draft): boolean => date !== "" && Date.parse(date) > Date.now();

function outcomeOf(draft: Draft, { isLive }: SavedPost, wasPublished: boolean): string {
  if (draft.isDraft) return "Saved as a draft.";
  if (isLater(draft)) return `Scheduled for ${formatDate(draft.date)}.`;
  if (!isLive) return "Saved. It will be live within a minute.";
  if (draft.visibility === "private") return "Saved. Only you can see it.";
  return wasPublished ? "Updated." : "Published.";
}

export function Compose({ path, tell }: { path: string; tell: Tell }) {
  const fail = (error: Error) => tell({ text: error.message, isProblem: true });
  const { draft, isRestored, change, forget, reset } = useDraft(path, fail);
  const [isBusy, setBusy] = useState(false);
  const [preview, setPreview] = useState("");
  const [generation, setGeneration] = useState(0);
  if (!draft) return <h1 class="unseen">Loading</h1>;
  const isPublished = path !== "" && !draft.isDraft;

  async function run(work: () => Promise<void>): Promise<void> {
    if (isBusy) return;
    setBusy(true);
    tell(undefined);
    await work().catch(fail);
    setBusy(false);
  }

  const startAfresh = () => reset().then(() => setGeneration(generation + 1));

  async function explainConflict(error: unknown): Promise<undefined> {
    if (!(error instanceof ApiError) || error.code !== "conflict") throw error;
    async function keepMine(): Promise<void> {
      change({ version: (await call<EditorPost>("GET", "post", { path })).version });
      tell({ text: "Save it again, and yours will replace the other." });
    }
    const text =
      "This post has been changed elsewhere since you opened it. Your text is still here, and nothing was saved.";
    tell({ text, isProblem: true, action: ["Keep mine", () => run(keepMine)] });
  }

  const save = (isDraft: boolean) =>
    run(async () => {
      const post = { ...draft, isDraft };
      const saved = await call<SavedPost>("POST", "save", {}, formOf(post)).catch(explainConflict);
      if (!saved) return;
      await (path ? forget() : startAfresh());
      const isPublic = !isDraft && !isLater(post) && post.visibility !== "private";
      // The cookie that shows a hidden post is for the editor's address.
      const link = isPublic ? saved.url : saved.path;
      tell({ text: outcomeOf(post, saved, isPublished), link }, path ? "#posts" : undefined);
    });

  const remove = () =>
    run(async () => {
      await call("POST", "delete", { path });
      await forget();
      const undo = () =>
        call("POST", "undelete", { path }).then(() => tell({ text: "Restored." }, `#edit${path}`), fail);
      tell({ text: "Deleted.", action: ["Undo", undo] }, "#posts");
    });

  const showPreview = () =>
    run(async () => setPreview((await call<{ path: string }>("POST", "preview", {}, formOf(draft))).path));

  const isBlank = isEmpty(draft);
  // This is no form, since Enter in the title or the tags must not publish.
  return (
    <div aria-busy={isBusy}>
      <h1 class="unseen">{path ? "Edit a post" : "New post"}</h1>
      {isRestored && (
        <p class="aside restored">
          Your unsaved changes are back.{" "}
          <button type="button" class="quiet" onClick={startAfresh}>
            Discard them
          </button>
        </p>
      )}
      <Sheet key={generation} draft={draft} isBusy={isBusy} tell={tell} change={change} />
      <div class="actions">
        <button type="button" disabled={isBlank} onClick={showPreview}>
          Preview
        </button>
        <button type="button" disabled={isBlank} onClick={() => save(true)}>
          {isPublished ? "Unpublish" : "Save draft"}
        </button>
        <button type="button" class="primary" disabled={isBlank} onClick={() => save(false)}>
          {isLater(draft) ? "Schedule" : isPublished ? "Update" : "Publish"}
        </button>
      </div>
      {path && (
        <p class="foot">
          <button type="button" class="quiet" onClick={remove}>
            Delete this post
          </button>
        </p>
      )}
      {preview && <Preview path={preview} onClose={() => setPreview("")} />}
    </div>
  );
}

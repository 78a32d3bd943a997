import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Draft, newKey } from "./draft.ts";
import { Icon } from "./icon.tsx";
import type { Tell } from "./notice.tsx";
import { Options } from "./options.tsx";
import { PhotoButtons, Photos } from "./photos.tsx";

interface Props {
  readonly draft: Draft;
  readonly isBusy: boolean;
  readonly tell: Tell;
  change(changes: Partial<Draft>): void;
}

const isPlainNote = ({ path, title, date, tags, visibility }: Draft): boolean =>
  !path && !title && !date && tags.length === 0 && visibility === "public";

/** A post's fields. A note needs only the first, so the others wait behind a button. */
export function Sheet({ draft, isBusy, tell, change }: Props) {
  const [showsAll, setShowsAll] = useState(!isPlainNote(draft));
  const text = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => void (draft.path || text.current?.focus()), []);

  function attach(list: FileList | null | undefined, event?: Event): void {
    const files = [...(list ?? [])];
    if (files.length === 0) return;
    event?.preventDefault();
    const added = files
      .filter(({ type }) => type.startsWith("image/"))
      .map((file) => ({ url: newKey(), alt: "", file }));
    const other = files.find(({ type }) => !type.startsWith("image/"));
    if (other) tell({ text: `${other.name} is not a photo, so it was not added.`, isProblem: true });
    if (added.length > 0) change({ photos: [...draft.photos, ...added] });
  }

  return (
    <fieldset
      class="sheet"
      disabled={isBusy}
      // A word processor copies a picture of the text along with the text.
      onPaste={(event) => event.clipboardData?.types.includes("text/rtf") || attach(event.clipboardData?.files, event)}
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => attach(event.dataTransfer?.files, event)}
    >
      {showsAll && (
        <input
          class="title"
          aria-label="Title"
          placeholder="Title"
          dir="auto"
          value={draft.title}
          onInput={({ currentTarget }) => change({ title: currentTarget.value })}
        />
      )}
      <textarea
        ref={text}
        aria-label="Text"
        placeholder="What’s on your mind?"
        dir="auto"
        value={draft.text}
        onInput={({ currentTarget }) => change({ text: currentTarget.value })}
      />
      <Photos photos={draft.photos} onChange={(photos) => change({ photos })} />
      <div class="tools">
        <PhotoButtons onPick={attach} />
        <button type="button" class="tool" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          Options
          <Icon name="more" />
        </button>
      </div>
      {showsAll && <Options draft={draft} change={change} />}
    </fieldset>
  );
}

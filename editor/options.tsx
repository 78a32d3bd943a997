import { useState } from "preact/hooks";
import { settings } from "./api.ts";
import type { Draft } from "./draft.ts";

/** As a datetime-local field writes a time. */
function localTime(date: string): string {
  const time = new Date(date);
  return date && new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

export function Options({ draft, change }: { draft: Draft; change(changes: Partial<Draft>): void }) {
  // What is typed is kept apart from the list, or a comma would vanish as it was typed.
  const [tags, setTags] = useState(draft.tags.join(", "));
  const typeTags = (text: string) => {
    setTags(text);
    change({ tags: text.split(",").flatMap((tag) => tag.trim() || []) });
  };
  const earlier = tags.replace(/[^,]*$/, "").replace(/,$/, ", ");
  return (
    <div class="options">
      <label class="wide">
        Tags
        <input
          value={tags}
          list="tags"
          placeholder="With commas between"
          autocapitalize="none"
          onInput={({ currentTarget }) => typeTags(currentTarget.value)}
        />
      </label>
      <datalist id="tags">
        {settings.tags.map((tag) => (
          <option key={tag} value={earlier + tag} />
        ))}
      </datalist>
      <div class="when">
        <label>
          Publish at
          <input
            type="datetime-local"
            value={localTime(draft.date)}
            onInput={({ currentTarget: { value } }) => change({ date: value && new Date(value).toISOString() })}
          />
        </label>
        {draft.date ? (
          <button type="button" class="quiet" onClick={() => change({ date: "" })}>
            Set to now
          </button>
        ) : (
          <span>Now, if left empty</span>
        )}
      </div>
      <label>
        Who sees it
        <select
          value={draft.visibility}
          onChange={({ currentTarget }) => change({ visibility: currentTarget.value as Draft["visibility"] })}
        >
          <option value="public">Everyone</option>
          <option value="unlisted">Anyone with its link</option>
          <option value="private">Only you</option>
        </select>
      </label>
    </div>
  );
}

import { useEffect, useMemo } from "preact/hooks";
import type { Photo } from "./draft.ts";
import { Icon } from "./icon.tsx";

function Thumbnail({ photo: { file, shownAt } }: { photo: Photo }) {
  const url = useMemo(() => (file ? URL.createObjectURL(file) : shownAt), [file, shownAt]);
  useEffect(() => () => file && URL.revokeObjectURL(url ?? ""), [url]);
  return url ? <img src={url} alt="" /> : <span class="elsewhere">On another site</span>;
}

export function Photos({ photos, onChange }: { photos: readonly Photo[]; onChange(photos: Photo[]): void }) {
  const describe = (photo: Photo, alt: string) =>
    onChange(photos.map((one) => (one === photo ? { ...one, alt } : one)));
  return (
    <ul class="photos" aria-label="Photos" hidden={photos.length === 0}>
      {photos.map((photo, at) => (
        <li key={photo.url}>
          <Thumbnail photo={photo} />
          <input
            aria-label={`Description of photo ${at + 1}`}
            placeholder="Describe this photo"
            value={photo.alt}
            onInput={({ currentTarget }) => describe(photo, currentTarget.value)}
          />
          <button
            type="button"
            class="remove"
            aria-label={`Remove photo ${at + 1}`}
            onClick={() => onChange(photos.filter((one) => one !== photo))}
          >
            <Icon name="remove" />
          </button>
        </li>
      ))}
    </ul>
  );
}

/** Some phones offer no camera in their picker, so that has a button of its own. */
export function PhotoButtons({ onPick }: { onPick(files: FileList | null): void }) {
  const pick = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    onPick(currentTarget.files);
    currentTarget.value = "";
  };
  return (
    <>
      <label class="button tool">
        <Icon name="photo" />
        Photos
        <input class="unseen" type="file" accept="image/*" multiple onChange={pick} />
      </label>
      <label class="button tool camera">
        <Icon name="camera" />
        Camera
        <input class="unseen" type="file" accept="image/*" capture="environment" onChange={pick} />
      </label>
    </>
  );
}

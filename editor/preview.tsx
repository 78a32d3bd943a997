import { useEffect, useRef } from "preact/hooks";
import { call } from "./api.ts";

/** The theme's scripts run in the frame, but with an origin of their own, so they cannot reach the editor. */
export function Preview({ path, onClose }: { path: string; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    const end = () => void call("POST", "end-preview").catch(() => undefined);
    addEventListener("pagehide", end);
    return () => {
      removeEventListener("pagehide", end);
      end();
    };
  }, []);
  return (
    <dialog ref={dialog} class="preview" aria-label="Preview" onClose={onClose}>
      <div class="bar">
        <span>Preview. Nothing is saved yet.</span>
        <button type="button" onClick={() => dialog.current?.close()}>
          Back to writing
        </button>
      </div>
      <iframe title="The post in your theme" src={path} sandbox="allow-scripts" />
    </dialog>
  );
}

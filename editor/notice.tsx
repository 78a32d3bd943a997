export interface Message {
  readonly text: string;
  readonly isProblem?: boolean;
  readonly link?: string;
  readonly action?: readonly [label: string, run: () => unknown];
}

/** Shows a message, or clears it, and may go to another view first. */
export type Tell = (message: Message | undefined, view?: string) => void;

/** The region is always there, since a screen reader announces only what changes in one that it knows. */
export function Notice({ message }: { message: Message | undefined }) {
  return (
    <div role="status" class="messages">
      {message && (
        <p class={message.isProblem ? "problem" : "done"}>
          {message.text} {message.link && <a href={message.link}>View it</a>}
          {message.action && (
            <button type="button" class="quiet" onClick={message.action[1]}>
              {message.action[0]}
            </button>
          )}
        </p>
      )}
    </div>
  );
}

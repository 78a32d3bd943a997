/** A place in one of the site's files. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

export function formatPosition({ file, line, column }: Position): string {
  return [file, line, line && column].filter(Boolean).join(":");
}

/** A fault in the site, which its author can mend. The reason gives the cause and the remedy. */
export class SiteError extends Error {
  override readonly name = "SiteError";
  readonly reason: string;
  readonly position: Position | undefined;

  constructor(reason: string, position?: Position, options?: ErrorOptions) {
    super(position ? `${formatPosition(position)}: ${reason}` : reason, options);
    this.reason = reason;
    this.position = position;
  }
}

const passing = new WeakSet<Error>();

/** Notes that an error came of something outside the site that may mend itself, such as a server that is busy. */
export function markPassing<E extends Error>(error: E): E {
  passing.add(error);
  return error;
}

export const isPassing = (error: unknown): boolean =>
  error instanceof Error && (passing.has(error) || isPassing(error.cause));

/** Ends a pass that cannot go on until something is loaded. Whatever catches errors must let it through. */
export class Pending extends Error {}

/** An error that only steers a pass. It skips the constructor, which in workerd may parse its caller's module again. */
export const signal = <E extends Error>(type: new () => E, message: string): E =>
  Object.create(type.prototype, { name: { value: type.name }, message: { value: message } });

/** One instance serves all. */
export const pending = signal(Pending, "waiting for storage");

/** Reports something that works but should change. Repeats are dropped. */
export type Warn = (message: string, position?: Position) => void;

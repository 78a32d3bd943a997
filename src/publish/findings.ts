/** What one of `deckle doctor`'s checks found. Unless all is well, its text ends with the remedy. */
export interface Finding {
  /** A note is worth knowing, but nothing is broken. */
  readonly state: "ok" | "note" | "failed";
  readonly text: string;
}

export const ok = (text: string): Finding => ({ state: "ok", text });
export const note = (text: string): Finding => ({ state: "note", text });
export const failed = (text: string): Finding => ({ state: "failed", text });

export const SAMPLE_ETAG = '"doctor"';

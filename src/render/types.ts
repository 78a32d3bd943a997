import type { FileEntry, Storage } from "../storage/types.ts";
import type { Position } from "../support/error.ts";
import type { LongBody } from "../support/long-body.ts";
import type { Reader } from "../tree/visibility/audience.ts";
import type { HiddenReason } from "../tree/visibility/rules.ts";
import type { Inputs } from "./inputs.ts";

export interface View extends Reader {
  readonly now: number;
  /** Replaces the release's base URL, so that a preview's links stay inside it. */
  readonly baseUrl?: string;
}

export type Body = string | Uint8Array | LongBody;

export type Output =
  | {
      readonly kind: "document";
      readonly status: 200 | 404;
      readonly body: Body;
      readonly mediaType: string;
      /** Its name holds a hash of its bytes. */
      readonly isImmutable?: boolean;
      /** For a list: the URL of its folder, under which its feeds are. */
      readonly feedBase?: string;
      /** How many pages its list has, if its layout paginates. */
      readonly pagers?: number | undefined;
    }
  | { readonly kind: "file"; readonly file: FileEntry; readonly mediaType: string; readonly isImmutable?: boolean }
  /** An alias has a `page`, which a static host would serve in place of the 301. */
  | { readonly kind: "redirect"; readonly location: string; readonly page?: string; readonly keepsQuery?: boolean };

/** What the headers of a successful answer are made from. */
export interface Served {
  readonly mediaType: string;
  readonly etag: string;
  readonly acceptsRanges: boolean;
  readonly isImmutable?: boolean | undefined;
  readonly feedBase?: string | undefined;
}

/** An answer, with what it was made from. */
export type Answered = Output & { readonly inputs: Inputs };

export interface Problem {
  readonly message: string;
  readonly position?: Position;
}

/** One request's work. It counts the waits for storage, and gathers warnings. */
export interface RequestContext {
  readonly storage: Storage;
  rounds: number;
  readonly warnings: Problem[];
}

export interface HiddenPage {
  readonly file: string;
  readonly url: string;
  readonly reason: HiddenReason;
  /** When a scheduled page appears, or when an expired one went. */
  readonly at?: number;
  /** Why it is held back, if its front matter only looks meant to hide it. */
  readonly caution?: string | undefined;
}

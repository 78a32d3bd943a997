/** A request to write that cannot be met. `code` is OAuth's or Micropub's word for it. */
export class WriteError extends Error {
  override readonly name = "WriteError";
  readonly status: 400 | 401 | 403 | 404 | 409 | 413 | 415 | 429;
  readonly code: string;
  /** The text that a conflict kept from being saved. It goes back to the writer. */
  text: string | undefined;

  constructor(message: string, status: WriteError["status"] = 400, code = "invalid_request") {
    super(message);
    this.status = status;
    this.code = code;
  }
}

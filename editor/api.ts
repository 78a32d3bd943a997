export interface Settings {
  readonly form: string;
  readonly name: string;
  readonly home: string;
  readonly tags: readonly string[];
}

export const root = document.getElementById("editor") as HTMLElement;
export const settings: Settings = JSON.parse(root.dataset.settings ?? "{}");

export interface Saved {
  readonly path: string;
  readonly url: string;
  readonly isLive: boolean;
}

export class ApiError extends Error {
  readonly code: string;

  constructor(message: string, code = "") {
    super(message.charAt(0).toUpperCase() + message.slice(1).replace(/\.?$/, "."));
    this.code = code;
  }
}

export async function call<T>(method: "GET" | "POST", route: string, query = {}, body?: FormData): Promise<T> {
  const url = `/_deckle/write/api/${route}?${new URLSearchParams(query)}`;
  const response = await fetch(url, { method, body, headers: { "deckle-form": settings.form } }).catch(() => {
    throw new ApiError("the site cannot be reached. Nothing is lost: try again when you are online");
  });
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  throw new ApiError(
    answer.error_description ?? `the site answered ${response.status}. Nothing is lost: try again`,
    answer.error,
  );
}

export const formatDate = (date: string | number): string =>
  new Date(date).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

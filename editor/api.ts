import type { EditorSettings } from "../src/write/editor-api.ts";

export const root = document.getElementById("editor") as HTMLElement;
export const settings: EditorSettings = JSON.parse(root.dataset.settings ?? "{}");

export class ApiError extends Error {
  readonly code: string;

  constructor(message: string, code = "") {
    super(message.charAt(0).toUpperCase() + message.slice(1).replace(/\.?$/, "."));
    this.code = code;
  }
}

export async function call<T>(method: "GET" | "POST", route: string, query = {}, body?: FormData): Promise<T> {
  const url = `/_deckle/write/api/${route}?${new URLSearchParams(query)}`;
  // A request with no body may outlive its tab, which is how closing the tab ends a preview.
  const init = { method, body, headers: { "deckle-form": settings.form }, keepalive: method === "POST" && !body };
  const unreachable = () => {
    throw new ApiError("the site cannot be reached. Nothing is lost: try again when you are online");
  };
  const response = await fetch(url, init).catch(unreachable);
  if (response.ok) return response.json().catch(unreachable);
  const answer = await response.json().catch(() => ({}));
  const wait = response.headers.get("retry-after");
  throw new ApiError(
    answer.error_description ??
      `the site answered ${response.status}. Nothing is lost: try again${wait ? ` in ${wait} seconds` : ""}`,
    answer.error,
  );
}

export const formatDate = (date: string | number, timeStyle: "short" | "medium" = "short"): string =>
  new Date(date).toLocaleString(undefined, { dateStyle: "medium", timeStyle });

/** The day that the site shows for a post, which in the browser's zone may be another. */
export const formatDay = (date: string): string =>
  new Date(date.slice(0, 10)).toLocaleDateString(undefined, { dateStyle: "medium", timeZone: "UTC" });

import type { Edition } from "../../engine/types.ts";
import { mayBeForced, rulesOf } from "../../routing/rules/summary.ts";
import type { Release } from "../../storage/types.ts";
import { decodePath } from "../../support/percent-encoding.ts";
import { redirectReply } from "../http/output-reply.ts";
import type { Reply } from "../http/reply.ts";
import { newContext, type Services } from "../services.ts";

export interface Ruling {
  readonly services: Services;
  readonly release: Release;
  /** As the public sees it, so that a rule never shows more than its target would. */
  readonly edition: Edition;
  readonly request: Request;
}

/** The answer to a path under the site's `_redirects`. `answer` gives a path's own. */
export async function answerByRules(
  ruling: Ruling,
  path: string,
  answer: (path: string) => Promise<Reply>,
): Promise<Reply> {
  const { services, release, edition, request } = ruling;
  if (!rulesOf(release)?.hasRedirects) return answer(path);
  const url = new URL(request.url);
  const ruleFor = (isMissing: boolean) => edition.ruleFor(newContext(services), { url, path }, isMissing);
  const forced = mayBeForced(release, request.url, path) ? await ruleFor(false) : undefined;
  const own = await answer(path).catch((error) => (forced ? undefined : Promise.reject(error)));
  // A rule without `!` that comes earlier wins, where there is no page.
  const ruled = own?.status === 404 ? await ruleFor(true) : forced;
  if (!ruled) return own as Reply;
  const { status, to } = ruled;
  if (status >= 300 && status < 400) return { ...redirectReply({ location: to }), status };
  const target = decodePath(new URL(to, url).pathname) ?? "/";
  let shown = await answer(target);
  // An alias, or a folder without its last slash.
  if (shown.status === 301)
    shown = await answer(decodePath(new URL(shown.headers.location ?? "/", url).pathname) ?? "/");
  if (shown.status !== 200 || status === 200) return shown;
  const { etag: _, "accept-ranges": __, ...headers } = shown.headers;
  return { ...shown, status, headers };
}

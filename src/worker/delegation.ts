/*
 * On the Paid plan a Worker renders for itself. But a page is most often missing from the store just after a publish,
 * when the coordinator has the site loaded and its code optimised, and a new isolate has neither. So an isolate has the
 * coordinator render its first few pages of a release. One with more readers than that loads the site, so that they do
 * not queue behind one object.
 */
import { type CoordinatorBinding, coordinatorOf } from "./coordinator.ts";
import { type Isolate, perIsolate } from "./isolate.ts";

const MOST_DELEGATED = 16;
/** An object that is overloaded, or in a long step of the job, must not hold a reader for long. */
const PATIENCE_MS = 1000;
/** Any other file may be large, or need no catalog. */
const PAGE = /(?:\/|\.html)$/;

const allowanceOf = perIsolate(() => ({ sequence: -1, left: 0 }));

/** The coordinator's answer, or undefined if this isolate is to render the page. It never fails. */
export async function delegateRender(
  isolate: Isolate,
  binding: CoordinatorBinding,
  request: Request,
  path: string,
): Promise<Response | undefined> {
  const { sequence } = isolate.pointer;
  const allowance = allowanceOf(isolate);
  if (allowance.sequence !== sequence) Object.assign(allowance, { sequence, left: MOST_DELEGATED });
  if (!PAGE.test(path) || allowance.left === 0) return undefined;
  allowance.left--;
  const ask = async () => coordinatorOf(binding).renderIfLoaded(request, sequence);
  const answer = ask().catch(
    (error: Error) => void console.warn(`The Durable Object did not render: ${error.message}`),
  );
  const response = await Promise.race([answer, isolate.platform.sleep(PATIENCE_MS)]);
  if (response) return response;
  allowance.left = 0;
  return undefined;
}

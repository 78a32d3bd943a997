import type { Edition } from "../../engine/types.ts";
import { tellHub } from "../../feeds/websub.ts";
import type { Task, TaskContext } from "../../precompute/task.ts";
import { TASKS } from "../../precompute/tasks.ts";
import { collectDerived } from "../../publish/derived-garbage.ts";
import { collectGarbage } from "../../publish/garbage.ts";
import { followClasses } from "../../publish/page-classes.ts";
import { followRemotes } from "../../publish/remote-pages.ts";
import { editionSpan } from "../../render/edition-span.ts";
import { manifestOf } from "../../render/manifest.ts";
import { newContext, type Services } from "../services.ts";

/** The next edition is prepared once it is this near. */
const LOOK_AHEAD = 10 * 60_000;

/** How a long step learns when to pause and when to stop. */
export type Pace = Pick<TaskContext, "pause" | "mustStop">;

export interface Step {
  readonly name: string;
  /** It asks other hosts, which the Free plan allows an invocation to do only 50 times. */
  readonly fetches?: true;
  /** A bounded piece of work, safe to repeat and to overlap, that writes nothing when idle. True if none is left. */
  run(services: Services, pace: Pace): Promise<boolean>;
}

async function precompute(services: Services, pace: Pace, task: Task, which: "live" | "next"): Promise<boolean> {
  const { store, engine, isolate, now } = services;
  const pointer = await store.pointer.read(store.bucket);
  const release = pointer.live;
  if (!release) return true;
  const at = which === "live" ? now() : editionSpan(manifestOf(release), now()).endsAt;
  if (at > now() + LOOK_AHEAD) return true;
  const edition = engine.open(release, { now: at, audience: "public" });
  const [{ pageIndex }, context] = [isolate, newContext(services)];
  return task.step({ store, engine, pageIndex, pointer, release, edition, at, context, now, ...pace });
}

const stepOf = (task: Task, which: "live" | "next"): Step => ({
  name: which === "live" ? task.name : `${task.name} of the next edition`,
  run: (services, pace) => precompute(services, pace, task, which),
});

async function refreshRemoteFiles(services: Services): Promise<boolean> {
  const { done, failures } = await followRemotes(services);
  for (const failure of failures) console.warn(failure);
  return done;
}

async function publicEdition({ store, engine, now }: Services): Promise<Edition | undefined> {
  const { live } = await store.pointer.read(store.bucket);
  return live && engine.open(live, { now: now(), audience: "public" });
}

/** The hub could not fetch a private site, one under `deckle dev`, or one whose host is not known. */
async function announceFeeds(services: Services): Promise<boolean> {
  const { store, env } = services;
  const edition = await publicEdition(services);
  if (!edition?.hub || edition.isPrivate || env.SHOW_ERRORS || !URL.canParse(edition.baseUrl)) return true;
  const lists = (start: number, count: number) => edition.feedLists(newContext(services), start, count);
  const watched = { key: edition.key, hub: edition.hub, lists };
  const { done, refused, waitMs } = await tellHub(store.bucket, watched, services.now());
  // Without a pause, a caller that repeats the job until it is done would spin.
  if (waitMs) await services.isolate.platform.sleep(Math.min(waitMs, 1000));
  for (const url of refused) console.warn(`The WebSub hub did not accept ${url}. It will be told again.`);
  return done;
}

/** What the job does after deploying from git, in this order. */
export const STEPS: readonly Step[] = [
  { name: "Refreshing remote files", fetches: true, run: refreshRemoteFiles },
  ...TASKS.map((task) => stepOf(task, "live")),
  ...TASKS.filter(({ looksAhead }) => looksAhead).map((task) => stepOf(task, "next")),
  {
    name: "Compiling stylesheets for new classes",
    run: (services) => followClasses(services, services.isolate.pageIndex),
  },
  { name: "Telling the WebSub hub", fetches: true, run: announceFeeds },
  { name: "Collecting garbage", run: async (services) => (await collectGarbage(services)).done },
  { name: "Collecting derived results", run: async (services) => (await collectDerived(services)).done },
];

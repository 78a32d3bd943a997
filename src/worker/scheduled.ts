import type { Edition } from "../engine/types.ts";
import { tellHub } from "../feeds/websub.ts";
import type { Task } from "../precompute/task.ts";
import { TASKS } from "../precompute/tasks.ts";
import { collectGarbage } from "../publish/garbage.ts";
import { gitSourceOf, type SyncOptions, type SyncResult, syncGit } from "../publish/git-sync.ts";
import { followRemotes } from "../publish/remote-pages.ts";
import { editionSpan } from "../render/edition-span.ts";
import { manifestOf } from "../render/manifest.ts";
import { formatPosition } from "../support/error.ts";
import { SingleFlight } from "../support/single-flight.ts";
import { logFailure } from "./http/errors.ts";
import { perIsolate } from "./isolate.ts";
import { newContext, type Services } from "./services.ts";

/** The next edition is prepared once it is this near. */
const LOOK_AHEAD = 10 * 60_000;
/** Leaves the Worker to the writer's first look at an edit, and to the next edit if one follows at once. */
const PAUSE_AFTER_PUBLISH = 2000;
/** No turn starts after this, so that a run ends within the 30 s of cron's CPU and of `waitUntil`. */
const TIME_FOR_TURNS = 15_000;
const MOST_TURNS = 20;

interface Step {
  readonly name: string;
  /** A bounded piece of work, safe to repeat and to overlap, that writes nothing when idle. True if none is left. */
  run(services: Services): Promise<boolean>;
}

async function precompute(services: Services, task: Task, which: "live" | "next"): Promise<boolean> {
  const { store, engine, isolate, now } = services;
  const pointer = await store.pointer.read(store.bucket);
  const release = pointer.live;
  if (!release) return true;
  const at = which === "live" ? now() : editionSpan(manifestOf(release), now()).endsAt;
  if (at > now() + LOOK_AHEAD) return true;
  const edition = engine.open(release, { now: at, audience: "public" });
  const [{ pageIndex }, pause] = [isolate, () => isolate.platform.sleep(0)];
  return task.step({
    store,
    engine,
    pageIndex,
    pointer,
    release,
    edition,
    at,
    context: newContext(services),
    now,
    pause,
  });
}

const stepOf = (task: Task, which: "live" | "next"): Step => ({
  name: which === "live" ? task.name : `${task.name} of the next edition`,
  run: (services) => precompute(services, task, which),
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
  const { done, refused } = await tellHub(store.bucket, { key: edition.key, hub: edition.hub, lists }, services.now());
  for (const url of refused) console.warn(`The WebSub hub did not accept ${url}. It will be told again.`);
  return done;
}

const STEPS: readonly Step[] = [
  { name: "Refreshing remote files", run: refreshRemoteFiles },
  ...TASKS.map((task) => stepOf(task, "live")),
  ...TASKS.filter(({ looksAhead }) => looksAhead).map((task) => stepOf(task, "next")),
  { name: "Telling the WebSub hub", run: announceFeeds },
  { name: "Collecting garbage", run: async (services) => (await collectGarbage(services)).done },
];

const running = perIsolate(() => new SingleFlight<boolean>());

/**
 * An isolate does one step at a time, since two large ones would not fit in its memory together. A run that only
 * waited has not done its own step.
 */
async function runStep(services: Services, { run }: Step): Promise<boolean> {
  let hasRun = false;
  const work = () => {
    hasRun = true;
    return run(services);
  };
  const isDone = await running(services.isolate)
    .run("step", work)
    .catch((error: unknown) => {
      if (hasRun) throw error;
      return false;
    });
  return isDone && hasRun;
}

/** Gives each unfinished step a turn in order, so that a long or failing one holds up no other. */
async function runSteps(services: Services, turns: number, isWanted = () => true): Promise<boolean> {
  const deadline = Date.now() + TIME_FOR_TURNS;
  const unfinished = new Set(STEPS);
  const errors: unknown[] = [];
  for (let turn = 0; turn < turns && unfinished.size > 0 && Date.now() < deadline && isWanted(); turn++) {
    for (const step of unfinished) {
      try {
        if (await runStep(services, step)) unfinished.delete(step);
      } catch (error) {
        logFailure(step.name, error);
        errors.push(error);
        unfinished.delete(step);
      }
    }
  }
  if (errors.length > 0) throw errors[0];
  return unfinished.size === 0;
}

async function pull(services: Services, options?: SyncOptions): Promise<SyncResult | undefined> {
  const source = gitSourceOf(services.env);
  const result = source && (await syncGit(services, source, options));
  for (const error of result?.errors ?? []) logFailure("Deploying from git", error);
  for (const { message, position } of result?.warnings ?? []) {
    console.warn(position ? `${formatPosition(position)}: ${message}` : message);
  }
  return result;
}

/** True if nothing is left to do. An import that is under way takes the whole invocation. */
export async function runJob(services: Services, turns = MOST_TURNS): Promise<boolean> {
  return (await pull(services))?.done !== false && runSteps(services, turns);
}

const publishesOf = perIsolate(() => ({ count: 0 }));

/** Gives way to a later publish, which starts a run of its own. */
export async function runJobAfterPublish(services: Services): Promise<void> {
  const publishes = publishesOf(services.isolate);
  const number = ++publishes.count;
  await services.isolate.platform.sleep(PAUSE_AFTER_PUBLISH);
  // Each failure is logged where it happens, and cron tries again.
  await runSteps(services, MOST_TURNS, () => number === publishes.count).catch(() => undefined);
}

export async function runJobAfterPush(services: Services): Promise<void> {
  if ((await pull(services, { retry: true }))?.wentLive) await runJobAfterPublish(services);
}

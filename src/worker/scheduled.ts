import { gitSourceOf } from "../publish/git-source.ts";
import { type SyncResult, syncGit } from "../publish/git-sync.ts";
import type { JobStatus } from "../publish/status.ts";
import { formatPosition } from "../support/error.ts";
import { logFailure } from "./http/errors.ts";
import { CallBudget } from "./job/call-budget.ts";
import { aheadOfJob, jobStateOf } from "./job/state.ts";
import { type Pace, STEPS, type Step } from "./job/steps.ts";
import { planOf } from "./plans.ts";
import type { Services } from "./services.ts";

/*
 * When the job runs, and for how long. A run is one invocation: by cron, by the coordinator's alarm, or by request.
 * One that leaves work undone sets the alarm for the next.
 */

/** Leaves the Worker to the writer's first look at an edit, and to the next edit if one follows at once. */
const PAUSE_AFTER_PUBLISH = 2000;
/** Keeps even a job that never ends to a fifth of the Free plan's daily requests. */
const LEAST_BETWEEN_RUNS = 5000;
/** No step starts after this, so that a run ends within an invocation's 30 s of CPU. */
const TIME_FOR_STEPS = 15_000;
const MOST_TURNS = 20;
const LONGEST_GIVING_WAY = 2000;
/** What a step of the job or of a publish holds, besides the caches. */
const STEP_BYTES = 16 << 20;
const DEPLOYING = "Deploying from git";
/** Each step of a deploy may ask the git host a few times. */
const FREE_DEPLOY_STEPS = 8;

export const asPublish = <T>({ objectStorage, isolate }: Services, work: () => Promise<T>): Promise<T> =>
  aheadOfJob(objectStorage, () => isolate.memory.reserve(STEP_BYTES, work));

function paceOf({ objectStorage, isolate: { platform }, now }: Services, budget: CallBudget): Pace {
  const state = jobStateOf(objectStorage);
  return {
    mustStop: (calls) => budget.isNearlySpent(calls),
    async pause() {
      const until = now() + LONGEST_GIVING_WAY;
      do await platform.sleep(state.urgent > 0 ? 20 : 0);
      while (state.urgent > 0 && now() < until);
    },
  };
}

/** Gives each unfinished step a turn in order, so that a long or failing one holds up no other. */
async function runSteps(services: Services, budget: CallBudget, turns: number): Promise<boolean> {
  const { store, now, env } = services;
  const state = jobStateOf(services.objectStorage);
  const [journal, { wakes }, deadline] = [await state.journal, state, now() + TIME_FOR_STEPS];
  const pace = paceOf(services, budget);
  const release = (await store.pointer.read(store.bucket)).live?.id ?? "";
  const inOrder = [...STEPS.slice(journal.nextStep), ...STEPS.slice(0, journal.nextStep)];
  const unfinished = new Set(inOrder.filter(({ name }) => !journal.isPutOff(name, release, now())));
  const errors: unknown[] = [];
  const mayGoOn = () => now() < deadline && budget.allowsAnotherStep && state.wakes === wakes;

  async function take(step: Step): Promise<void> {
    journal.nextStep = (STEPS.indexOf(step) + 1) % STEPS.length;
    const work = () => services.isolate.memory.reserve(STEP_BYTES, () => step.run(services, pace));
    try {
      if (!(await journal.attempt(step.name, release, now(), work))) return;
    } catch (error) {
      logFailure(step.name, error);
      errors.push(error);
    }
    unfinished.delete(step);
  }

  for (let turn = 0; turn < turns && unfinished.size > 0 && mayGoOn(); turn++) {
    for (const step of unfinished) {
      const hasUsedItsFetches = step.fetches && turn > 0 && planOf(env) === "free";
      if (mayGoOn() && !hasUsedItsFetches) await state.steps.run(() => take(step));
    }
  }
  if (unfinished.size === 0) journal.nextStep = 0;
  await journal.save();
  if (errors.length > 0 && unfinished.size === 0) throw errors[0];
  return unfinished.size === 0;
}

/** Undefined if there is no remote, or if deploying is put off. A push always gets a try. */
async function deploy(services: Services, isPushed: boolean): Promise<SyncResult | undefined> {
  const { env, now } = services;
  const source = gitSourceOf(env);
  const state = jobStateOf(services.objectStorage);
  const journal = await state.journal;
  if (!source || (!isPushed && journal.isPutOff(DEPLOYING, source.branch, now()))) return undefined;
  const options = { retry: isPushed, steps: planOf(env) === "free" ? FREE_DEPLOY_STEPS : undefined };
  const sync = () => asPublish(services, () => syncGit(services, source, options));
  const result = await state.deploys.run(() => journal.attempt(DEPLOYING, source.branch, now(), sync));
  await journal.save();
  for (const error of result.errors) logFailure(DEPLOYING, error);
  for (const { message, position } of result.warnings) {
    console.warn(position ? `${formatPosition(position)}: ${message}` : message);
  }
  return result;
}

/** One run. True if nothing is left to do. A deploy that is under way takes the whole of it. */
export async function runJob(plain: Services, turns = MOST_TURNS): Promise<boolean> {
  const { objectStorage, env, now } = plain;
  const state = jobStateOf(objectStorage);
  const [{ wakes }, startedAt] = [state, now()];
  const budget = new CallBudget(plain.store, planOf(env));
  const services = { ...plain, store: budget.store };
  const deployed = await deploy(services, false);
  const hasUsedItsFetches = deployed?.wentLive && planOf(env) === "free";
  const isDone = deployed?.done !== false && !hasUsedItsFetches && (await runSteps(services, budget, turns));
  if (state.wakes !== wakes) return false;
  await (isDone ? objectStorage.deleteAlarm() : objectStorage.setAlarm(startedAt + LEAST_BETWEEN_RUNS));
  return isDone;
}

export async function runJobByCron(services: Services): Promise<void> {
  const journal = await jobStateOf(services.objectStorage).journal;
  journal.cronFiredAt = services.now();
  await runJob(services);
}

export async function runJobByAlarm(services: Services): Promise<void> {
  // A step's failure is in the log and the journal, and cron tries again. If this threw, Cloudflare would too, six times.
  await runJob(services).catch(() => undefined);
}

/** A later publish moves the alarm on. */
export function runJobAfterPublish({ objectStorage, now }: Services, pause = PAUSE_AFTER_PUBLISH): Promise<void> {
  jobStateOf(objectStorage).wakes++;
  return objectStorage.setAlarm(now() + pause);
}

export async function runJobAfterPush(services: Services): Promise<void> {
  // One deploy is under way and another waits, which will see this push too.
  if (jobStateOf(services.objectStorage).deploys.length > 1) return;
  const result = await deploy(services, true);
  if (result?.done === false) await runJobAfterPublish(services, 0);
  else if (result?.wentLive) await runJobAfterPublish(services);
}

export async function jobStatus({ objectStorage }: Services): Promise<JobStatus> {
  const journal = await jobStateOf(objectStorage).journal;
  return { cronFiredAt: journal.cronFiredAt, jobProblems: journal.problems() };
}

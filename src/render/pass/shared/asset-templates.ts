import { type Body, inlineBody, placeholderBody, storedBody, wantBytes } from "../../../assets/body.ts";
import { getJson, PREFIX, putBytes, putJson } from "../../../assets/derived.ts";
import type { Asset } from "../../../assets/index.ts";
import { sourceText } from "../../../assets/transforms.ts";
import type { Value } from "../../../go/values/value.ts";
import { bytesOfText } from "../../../support/bytes.ts";
import type { Inputs } from "../../inputs.ts";
import { costlyFact } from "../../loaded-edition.ts";
import { digest } from "../../manifest.ts";
import type { SiteContext } from "../site-context.ts";
import type { Answer } from "./questions.ts";
import type { Outcome, Work } from "./sharing.ts";

/** In a Worker, a longer result is kept in storage, and only its hash in memory. */
const MOST_BYTES_IN_MEMORY = 64_000;
/** A template that reads this many pages' files, or takes this many steps, is slower than a read from storage. */
const COSTLY_FILES = 8;
const COSTLY_STEPS = 20_000;

/** What one isolate tells the others of a costly result. */
interface StoredResult {
  readonly version: 1;
  readonly answers: readonly Answer[];
  readonly hash: string;
  readonly assets: readonly Asset[];
  /** JSON has no Infinity. */
  readonly inputs: Omit<Inputs, "expiresAt"> & { readonly expiresAt: number | null };
}

const recordKey = ({ pass }: SiteContext, work: Work): string =>
  `${PREFIX}/executed/${digest(pass.edition.contentId, work.key)}`;

/** `resources.ExecuteAsTemplate`. An index of the whole site is made once, however many pages link it. */
export function executeAssetTemplate(context: SiteContext, file: string, source: Body, dot: Value): Body {
  const { sharing, edition, needs, templateState } = context.pass;
  const execute = (dot: Value): Body => {
    const { value: text, isComplete } = needs.attempt(() => {
      const bytes = wantBytes(context.assets, source);
      return bytes && edition.templates.inline(file, sourceText(bytes)).execute(dot, context).text;
    });
    return text === undefined || !isComplete ? placeholderBody : inlineBody(bytesOfText(text));
  };
  if (source === placeholderBody) return placeholderBody;
  const work = sharing.describe("template", `${context.config.key} ${file} ${source.key}`, dot);
  if (!work) return execute(dot);
  const inThisPass = context.pass.once("executed templates", () => new Map<string, Outcome<Body>>());
  const found = sharing.find<Body>(work) ?? inThisPass.get(work.key) ?? findStored(context, file, work);
  if (found) return found === "pending" ? placeholderBody : sharing.use(found);
  const { steps } = templateState;
  const made = sharing.run(work, () => execute(work.dot));
  const { files } = made.inputs;
  const isCostly = files === "all" || files.length >= COSTLY_FILES || templateState.steps - steps >= COSTLY_STEPS;
  if (isCostly && made.isPure && made.answers) edition.costlyTemplates.add(file);
  const kept = needs.attempt(() => keep(context, work, made, isCostly));
  const outcome = { ...made, value: kept.value, isComplete: made.isComplete && kept.isComplete };
  if (made.isPure || !made.isComplete) inThisPass.set(work.key, outcome);
  return sharing.use(outcome);
}

/** Only a template that was costly when the release was published is looked for, since looking takes a round. */
function findStored(context: SiteContext, file: string, work: Work): Outcome<Body> | "pending" | undefined {
  const { sharing, edition, needs, millis } = context.pass;
  if (!edition.editionKey.isPublic || !context.assets.recall(costlyFact(file))) return undefined;
  const key = recordKey(context, work);
  const record = needs.want({ key, load: async (storage) => (await getJson<StoredResult>(storage, key)) ?? null });
  if (record === undefined) return "pending";
  if (record?.version !== 1) return undefined;
  const inputs = { ...record.inputs, expiresAt: record.inputs.expiresAt ?? Infinity };
  if (millis >= inputs.expiresAt) return undefined;
  const value = storedBody({ kind: "stored", hash: record.hash });
  sharing.keep(work, record.answers, { value, assets: record.assets, inputs }, 0);
  return sharing.find(work);
}

/** Keeps a result if it suits other pages, and gives the body to go on with. */
function keep(context: SiteContext, work: Work, made: Outcome<Body>, isCostly: boolean): Body {
  const { sharing, edition, needs } = context.pass;
  const { value: body, answers, assets, inputs } = made;
  const bytes = body.made?.bytes;
  if (!made.isPure || !answers || !bytes) return body;
  if (edition.caches.fragments.holdsTexts || (!isCostly && bytes.length <= MOST_BYTES_IN_MEMORY)) {
    sharing.keep(work, answers, made, bytes.length);
    return body;
  }
  const key = recordKey(context, work);
  const hash = body.key;
  const stored = storedBody({ kind: "stored", hash });
  const isForAllIsolates =
    isCostly &&
    edition.editionKey.isPublic &&
    !inputs.isVolatile &&
    !inputs.showsRemote &&
    answers.every(({ question }) => question.args.every((arg) => arg === null || typeof arg === "string"));
  const record: StoredResult = { version: 1, answers, hash, assets, inputs };
  // The hash is kept only once it leads to the bytes, since another request may use it at once.
  const isStored = needs.want({
    key: `${key} ${hash}`,
    async load(storage) {
      await putBytes(storage, bytes);
      if (isForAllIsolates) await putJson(storage, key, record);
      sharing.keep(work, answers, { value: stored, assets, inputs }, 0);
      return true;
    },
  });
  return isStored ? stored : { ...stored, made: body.made, make: body.make };
}

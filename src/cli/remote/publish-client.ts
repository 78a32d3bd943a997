import { readFileSync } from "node:fs";
import { type DiskFile, scanFolder } from "../../folder/scan.ts";
import { compareTrees, type Difference, inSteps, shardFiles } from "../../publish/changes.ts";
import {
  BATCHED_FILE_BYTES,
  type BeginAnswer,
  type BeginRequest,
  type Change,
  encodeBatch,
  type FinishAnswer,
  type StepAnswer,
} from "../../publish/protocol.ts";
import type { Published } from "../../publish/steps.ts";
import type { Problem } from "../../render/types.ts";
import { type NamedBlob, treeId } from "../../storage/shards.ts";
import { CommandError } from "../command.ts";
import { call, type Remote } from "./client.ts";
import { openIdCache } from "./id-cache.ts";

export interface PublishOptions extends Omit<BeginRequest, "files"> {
  onProgress?(stage: "uploading" | "compiling", share: number): void;
}

export interface PublishResult extends Published {
  readonly files: number;
  readonly sent: { files: number; bytes: number };
  readonly removed: number;
}

type Planned = Change & Partial<Pick<DiskFile, "location" | "bytes">>;
type Tree = BeginAnswer["tree"];

const sizeOf = (files: readonly DiskFile[]): number => files.reduce((sum, file) => sum + file.size, 0);

function* requestsFor({ copied, missing, removed }: Difference<DiskFile, NamedBlob>, tree: Tree) {
  const planned: Planned[] = [
    ...copied.map(({ file, from }) => ({ kind: "copy", path: file.path, from: from.path }) as const),
    ...missing.filter(({ size }) => size <= BATCHED_FILE_BYTES).map((file) => ({ kind: "add", ...file }) as const),
    ...removed.map((path) => ({ kind: "remove", path }) as const),
  ];
  const measure = (change: Planned) => ({
    paths: change.kind === "copy" ? [change.path, change.from] : [change.path],
    bytes: change.kind === "add" ? change.size : 0,
  });
  for (const step of inSteps(planned, tree, measure)) {
    const contents = step.flatMap(({ location, bytes }) =>
      bytes ? [bytes] : location ? [readFileSync(location)] : [],
    );
    const changes = step.map(({ location: _, bytes: __, ...change }) => change);
    yield { route: "changes", body: encodeBatch(changes, contents) };
  }
  for (const { path, id, size, location, bytes } of missing) {
    if (size > BATCHED_FILE_BYTES)
      yield { route: `file?${new URLSearchParams({ path, id })}`, body: bytes ?? readFileSync(location) };
  }
}

/** Sends what the Worker lacks, and returns once the release is live. Throws a SiteError if the site is refused. */
export async function publishFolder(remote: Remote, dir: string, options: PublishOptions = {}): Promise<PublishResult> {
  const { preview, baseUrl, environment, variables, force, onProgress } = options;
  const warnings: Problem[] = [];
  const ids = openIdCache(dir);
  const files = scanFolder(dir, { ids, variables, warn: (message, position) => warnings.push({ message, position }) });
  ids.save();
  if (files.length === 0) throw new CommandError(`${dir} has no files to publish. Name the folder of your site`);
  const shards = shardFiles(files);

  const request: BeginRequest = { preview, baseUrl, environment, variables, force, files: files.length };
  const begun = await call<BeginAnswer>(remote, "POST", "/publishes", request);
  let { ticket } = begun;
  const difference = await compareTrees(shards, begun.tree, (stale) =>
    call<NamedBlob[]>(remote, "GET", `/publishes/${ticket}/files?shards=${stale.map(({ id }) => id)}`),
  );
  const sent = { files: difference.missing.length, bytes: sizeOf(difference.missing) };
  let uploaded = 0;
  for (const { route, body } of requestsFor(difference, begun.tree)) {
    ({ ticket } = await call<StepAnswer>(remote, "POST", `/publishes/${ticket}/${route}`, body));
    uploaded += body.length;
    onProgress?.("uploading", Math.min(1, uploaded / sent.bytes));
  }
  for (;;) {
    const answer = await call<FinishAnswer>(remote, "POST", `/publishes/${ticket}/finish?tree=${treeId(shards)}`);
    if (answer.done) {
      const counts = { files: files.length, sent, removed: difference.removed.length };
      return { ...answer, ...counts, warnings: [...warnings, ...answer.warnings] };
    }
    ({ ticket } = answer);
    onProgress?.("compiling", answer.share);
  }
}

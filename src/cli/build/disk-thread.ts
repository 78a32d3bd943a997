import { parentPort, Worker, workerData } from "node:worker_threads";
import { Disk, type Write } from "./disk.ts";

const FILES_IN_A_BATCH = 32;
const BYTES_IN_A_BATCH = 1 << 20;
/** A slow disk must not let a whole site pile up in memory. */
const MOST_BATCHES_WAITING = 64;

/** Writes files in order on another thread, which has a core to itself for most of a build. */
export class DiskThread {
  readonly #worker = new Worker(new URL(import.meta.url), { workerData: { isDisk: true } });
  /** One for each batch that was sent and not yet waited for. It gives the failure, if there was one. */
  readonly #sent: Promise<unknown>[] = [];
  readonly #unanswered: ((failure: unknown) => void)[] = [];
  #batch: Write[] = [];
  #bytes = 0;
  #crash: unknown;

  constructor() {
    this.#worker.on("message", (failure?: { message: string }) =>
      this.#unanswered.shift()?.(failure && Object.assign(new Error(failure.message), failure)),
    );
    this.#worker.on("error", (error) => {
      this.#crash = error;
      for (const answer of this.#unanswered.splice(0)) answer(error);
    });
  }

  /** May throw the failure of an earlier write. */
  async write(write: Write): Promise<void> {
    const { contents } = write;
    this.#batch.push(write);
    this.#bytes += typeof contents === "string" || contents instanceof Uint8Array ? contents.length : 0;
    if (this.#batch.length >= FILES_IN_A_BATCH || this.#bytes >= BYTES_IN_A_BATCH)
      await this.#send(MOST_BATCHES_WAITING);
  }

  flush(): Promise<void> {
    return this.#send(0);
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }

  async #send(mostWaiting: number): Promise<void> {
    if (this.#crash) throw this.#crash;
    this.#sent.push(new Promise((resolve) => this.#unanswered.push(resolve)));
    this.#worker.postMessage(this.#batch);
    [this.#batch, this.#bytes] = [[], 0];
    while (this.#sent.length > mostWaiting) {
      const failure = await this.#sent.shift();
      if (failure) throw failure;
    }
  }
}

if (workerData?.isDisk) {
  const disk = new Disk();
  parentPort?.on("message", (batch: Write[]) => {
    try {
      for (const write of batch) disk.write(write);
      parentPort?.postMessage(undefined);
    } catch (error) {
      // An error loses its code and path between threads.
      parentPort?.postMessage({ ...(error as Error), message: (error as Error).message });
    }
  });
}

import { once } from "node:events";
import { median } from "./measure.ts";

const PATIENCE_MS = 60_000;

interface HeapUsage {
  readonly usedSize: number;
  readonly backingStorageSize: number;
}

interface Profile {
  readonly nodes: { readonly id: number; readonly callFrame: { readonly functionName: string } }[];
  readonly samples: number[];
  readonly timeDeltas: number[];
}

const SAMPLE_MICROSECONDS = 100;

/** V8's inspector, on the isolate that runs Deckle. */
export class Inspector {
  readonly #socket: WebSocket;
  readonly #waiting = new Map<number, (result: unknown) => void>();
  #lastId = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.addEventListener("message", ({ data }) => {
      const { id, result } = JSON.parse(String(data)) as { id: number; result: unknown };
      this.#waiting.get(id)?.(result);
      this.#waiting.delete(id);
    });
  }

  static async attach(base: URL): Promise<Inspector> {
    const socket = new WebSocket(`ws://${base.host}/core:user:deckle`);
    await once(socket, "open");
    return new Inspector(socket);
  }

  call<Result>(method: string, params: object = {}): Promise<Result> {
    const id = ++this.#lastId;
    this.#socket.send(JSON.stringify({ id, method, params }));
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error("workerd does not answer; it may be out of memory")),
        PATIENCE_MS,
      );
      this.#waiting.set(id, (result) => {
        clearTimeout(timer);
        resolve(result as Result);
      });
    });
  }

  /** The heap and its buffers, garbage included. */
  async megabytes(): Promise<number> {
    const { usedSize, backingStorageSize } = await this.call<HeapUsage>("Runtime.getHeapUsage");
    return (usedSize + backingStorageSize) / 2 ** 20;
  }

  /** What is still held after a full collection, which taking a snapshot forces. */
  async liveMegabytes(): Promise<number> {
    await this.call("HeapProfiler.takeHeapSnapshot");
    return this.megabytes();
  }

  /** The most memory seen while some work goes on. The isolate answers only between its turns of work. */
  async peakDuring(work: () => Promise<unknown>): Promise<number> {
    let isDone = false;
    const done = work().finally(() => {
      isDone = true;
    });
    done.catch(() => undefined);
    let peak = 0;
    while (!isDone) {
      peak = Math.max(peak, await this.megabytes());
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    await done;
    return peak;
  }

  /** Milliseconds that the isolate runs during some work. Each sample counts for the usual gap, so waits count for none. */
  async cpuDuring(work: () => Promise<unknown>): Promise<number> {
    await this.call("Profiler.enable");
    await this.call("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
    await this.call("Profiler.start");
    await work();
    const { nodes, samples, timeDeltas } = (await this.call<{ profile: Profile }>("Profiler.stop")).profile;
    const outside = nodes.filter(({ callFrame }) => /^\((idle|program)\)$/.test(callFrame.functionName));
    const inside = samples.filter((sample) => !outside.some(({ id }) => id === sample));
    return (inside.length * median(timeDeltas)) / 1000;
  }

  close(): void {
    this.#socket.close();
  }
}

import type { QuickJSContext, QuickJSHandle, QuickJSWASMModule } from "quickjs-emscripten-core";
import { SiteError } from "../../support/error.ts";
import type { Toolchain } from "../toolchain.ts";
import { GUEST_SCRIPT } from "./guest.ts";

/** A plugin that Deckle has built in, as a script names it, with the options that the script called it with. */
export class Bundled {
  readonly name: string;
  readonly options: Record<string, unknown> | undefined;

  constructor(name: string, options?: unknown) {
    this.name = name;
    this.options = typeof options === "object" && options !== null ? { ...options } : undefined;
  }
}

/** What `require` gives: a value of Deckle's, all of whose functions may be called, or a script's text. */
export type Provided = { readonly value: unknown } | { readonly source: string };

export interface SandboxOptions {
  /** What errors are reported against. */
  readonly file: string;
  /** All that `process.env` holds. */
  readonly environment: Readonly<Record<string, string>>;
  readonly provide: (name: string) => Provided | undefined;
  /** Which of the host's functions a script may be handed in other ways. Any other arrives as undefined. */
  readonly mayCall?: (key: string, value: Callable) => boolean;
}

export type Callable = (...args: unknown[]) => unknown;

/** A Worker's clock stands still while it computes, so time is also counted in QuickJS's polls, of 10,000 steps each. */
const MOST_POLLS = 2000;
/** A plugin's work grows with the stylesheet, so each so many characters handed in allow one more poll. */
const CHARACTERS_FOR_A_POLL = 50;
const MOST_MILLISECONDS = 30_000;
const PAGES_IN_A_MEGABYTE = 16;
const MOST_MEGABYTES = 64;
const STACK_BYTES = 200_000;
/** Merged into one of the host's objects, these would change every object in the isolate. */
const UNSAFE_KEYS = new Set(["__proto__", "constructor", "prototype"]);

/**
 * Runs a site's own JavaScript in QuickJS, which has no network, files or secrets. Each sandbox has a Wasm instance of
 * its own, which is freed whole with it.
 */
export class Sandbox {
  readonly #options: SandboxOptions;
  readonly #context: QuickJSContext;
  readonly #entry: QuickJSHandle;
  /** Number 0 is `require`. */
  readonly #hostFunctions: Callable[] = [];
  readonly #guestNumbers = new WeakMap<Callable, number>();
  #pollsLeft = MOST_POLLS;
  #deadline = Infinity;
  #depth = 0;
  #isLate = false;

  static async open(toolchain: Toolchain, options: SandboxOptions): Promise<Sandbox> {
    const [{ newQuickJSWASMModuleFromVariant, newVariant }, { default: variant }, wasmModule] = await Promise.all([
      import("quickjs-emscripten-core"),
      import("@jitl/quickjs-wasmfile-release-sync"),
      toolchain.quickJs?.(),
    ]);
    const wasmMemory = new WebAssembly.Memory({
      initial: 16 * PAGES_IN_A_MEGABYTE,
      maximum: MOST_MEGABYTES * PAGES_IN_A_MEGABYTE,
    });
    return new Sandbox(await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmModule, wasmMemory })), options);
  }

  private constructor(quickJs: QuickJSWASMModule, options: SandboxOptions) {
    this.#options = options;
    const runtime = quickJs.newRuntime({ maxStackSizeBytes: STACK_BYTES });
    runtime.setInterruptHandler(() => (this.#isLate ||= --this.#pollsLeft < 0 || Date.now() > this.#deadline));
    const context = runtime.newContext();
    this.#context = context;
    this.#hostFunctions.push((name) => options.provide(String(name)) ?? {});
    const askHost = context.newFunction("askHost", (handle, args) => {
      const number = context.getNumber(handle);
      const result = this.#hostFunctions[number]?.(...(this.#unpack(context.getString(args)) as unknown[]));
      return context.newString(this.#pack(result, number === 0));
    });
    const start = context.unwrapResult(context.evalCode(GUEST_SCRIPT));
    const environment = context.newString(JSON.stringify(options.environment));
    this.#entry = context.unwrapResult(context.callFunction(start, context.undefined, askHost, environment));
  }

  /** Runs a CommonJS script, and gives a copy of what it exports. Its functions still run in the sandbox. */
  run(source: string): unknown {
    return this.#call(0, [source]);
  }

  #call(number: number, args: unknown[]): unknown {
    const context = this.#context;
    const text = this.#pack(args, false);
    this.#pollsLeft += Math.floor(text.length / CHARACTERS_FOR_A_POLL);
    if (this.#depth++ === 0) this.#deadline = Date.now() + MOST_MILLISECONDS;
    try {
      const given = [context.newNumber(number), context.newString(text)];
      const result = context.unwrapResult(context.callFunction(this.#entry, context.undefined, given));
      for (const handle of given) handle.dispose();
      return this.#unpack(
        context.typeof(result) === "string" ? result.consume(context.getString.bind(context)) : this.#settle(result),
      );
    } catch (cause) {
      throw this.#explain(cause);
    } finally {
      this.#depth--;
    }
  }

  /** Nothing outside can settle a promise, so one that is still pending when the queue is empty never will be. */
  #settle(promise: QuickJSHandle): string {
    const context = this.#context;
    context.unwrapResult(context.runtime.executePendingJobs());
    const state = context.getPromiseState(promise);
    if (state.type === "pending") throw new Error("it waits for something that never happens");
    return context.getString(context.unwrapResult(state));
  }

  #explain(cause: unknown): SiteError {
    if (cause instanceof SiteError) return cause;
    const reason = this.#isLate
      ? "this script ran past the sandbox's time limit; look for a loop that never ends"
      : `this script failed: ${(cause as Error).message || `it needs over ${MOST_MEGABYTES} MB`}. ` +
        "It runs in a sandbox without files, network or Node's modules";
    return new SiteError(reason, { file: this.#options.file }, { cause });
  }

  #pack(value: unknown, isTrusted: boolean): string {
    return JSON.stringify([value], (key, item: unknown) => {
      if (item === undefined) return { $undefined: true };
      if (item instanceof RegExp) return { $regexp: [item.source, item.flags] };
      if (item instanceof Bundled) return { $bundled: item.name };
      if (typeof item !== "function") return item;
      const callable = item as Callable;
      if (this.#guestNumbers.has(callable)) return { $guest: this.#guestNumbers.get(callable) };
      // A look-up such as theme("constructor.constructor") must never hand over the host's `Function`.
      if (!isTrusted && !this.#options.mayCall?.(key, callable)) return { $undefined: true };
      const entries = Object.entries(item);
      return {
        $host: this.#hostFunctions.push(callable) - 1,
        aliases: entries.filter(([, field]) => field === item).map(([name]) => name),
        fields: Object.fromEntries(entries.filter(([, field]) => field !== item)),
      };
    });
  }

  #unpack(text: string): unknown {
    const [value] = JSON.parse(text, (key, item: Record<string, unknown> | null) => {
      if (UNSAFE_KEYS.has(key)) return undefined;
      if (item === null || typeof item !== "object") return item;
      if ("$undefined" in item) return undefined;
      if ("$regexp" in item) return new RegExp(...(item.$regexp as [string, string]));
      if ("$bundled" in item) return new Bundled(String(item.$bundled), item.options);
      if ("$host" in item) return this.#hostFunctions[Number(item.$host)];
      if (!("$guest" in item)) return item;
      const number = Number(item.$guest);
      const proxy: Callable = (...args) => this.#call(number, args);
      this.#guestNumbers.set(proxy, number);
      return Object.defineProperties(proxy, Object.getOwnPropertyDescriptors(item.fields ?? {}));
    });
    return value;
  }
}

import { setTimeout as sleep } from "node:timers/promises";

/** A binding whose every call waits first, as one that crosses Cloudflare's network would. */
export function withLatency<Binding extends object>(binding: Binding, milliseconds: number): Binding {
  return new Proxy(binding, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function") return member;
      return async (...args: unknown[]) => {
        await sleep(milliseconds);
        return member.apply(target, args);
      };
    },
  });
}

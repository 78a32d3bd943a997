import { setTimeout as sleep } from "node:timers/promises";
import type { Env } from "../services.ts";
import { intercept } from "./intercept.ts";

/** Makes every call that would cross Cloudflare's network wait first. */
export function withLatency(env: Env, milliseconds: number): Env {
  const delayed = <Binding extends object>(binding: Binding) =>
    intercept(binding, (_, __, call) => sleep(milliseconds).then(call));
  const { BUCKET, KV, COORDINATOR } = env;
  return {
    ...env,
    BUCKET: delayed(BUCKET),
    KV: delayed(KV),
    COORDINATOR: COORDINATOR && { getByName: (name) => delayed(COORDINATOR.getByName(name)) },
  };
}

import type { ExecutionContext } from "hono";
import { app } from "./app.ts";
import { readFromMemory } from "./routes/site.ts";
import { runJob } from "./scheduled.ts";
import { type Env, servicesFor } from "./services.ts";

export default {
  fetch(request: Request, env: Env, context: ExecutionContext): Response | Promise<Response> {
    return readFromMemory(request, context) ?? app.fetch(request, env, context);
  },

  async scheduled(_: unknown, env: Env, context: ExecutionContext): Promise<void> {
    await runJob(servicesFor(env, context));
  },
};

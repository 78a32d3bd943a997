import { Hono } from "hono";
import { notFound } from "../routes/site.ts";
import type { AppEnv, Services } from "../services.ts";
import { editorRoutes } from "./editor.ts";
import { indieAuthRoutes } from "./indieauth.ts";
import { micropubRoutes } from "./micropub.ts";

/** Every route for writing. Readers never load them. */
export const writeApp = new Hono<AppEnv & { Bindings: { services: Services } }>()
  .use((c, next) => {
    c.set("services", c.env.services);
    return next();
  })
  .route("/", micropubRoutes)
  .route("/", indieAuthRoutes)
  .route("/", editorRoutes)
  .notFound(notFound);

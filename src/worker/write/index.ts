import { Hono } from "hono";
import { notFound } from "../routes/site.ts";
import { type AppEnv, takeServices } from "../services.ts";
import { editorRoutes } from "./editor.ts";
import { indieAuthRoutes } from "./indieauth.ts";
import { micropubRoutes } from "./micropub.ts";

/** Every route for writing. Readers never load them. */
export const writeApp = new Hono<AppEnv>()
  .use(takeServices)
  .route("/", micropubRoutes)
  .route("/", indieAuthRoutes)
  .route("/", editorRoutes)
  .notFound(notFound);

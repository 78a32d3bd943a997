import { Hono } from "hono";

export default new Hono().get("/_deckle/health", (c) => c.text("ok"));

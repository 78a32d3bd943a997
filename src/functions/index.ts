import type { TemplateFunction } from "../template/index.ts";
import type { FunctionContext, Functions } from "./context.ts";

const namespaces: readonly Functions[] = [];

/** Every template function, by each of its names. */
export const functions: ReadonlyMap<string, TemplateFunction<FunctionContext>> = new Map(
  namespaces.flatMap((namespace) => Object.entries(namespace)),
);

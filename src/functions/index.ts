import type { TemplateFunction } from "../template/index.ts";
import { castFunctions } from "./cast.ts";
import { collectionFunctions } from "./collections/index.ts";
import { compareFunctions } from "./compare.ts";
import type { FunctionContext, Functions } from "./context.ts";
import { langFunctions } from "./lang.ts";
import { mathFunctions } from "./math.ts";
import { reflectFunctions } from "./reflect.ts";
import { removedFunctions } from "./removed.ts";
import { timeFunctions } from "./time.ts";

const namespaces: readonly Functions[] = [
  castFunctions,
  collectionFunctions,
  compareFunctions,
  langFunctions,
  mathFunctions,
  reflectFunctions,
  removedFunctions,
  timeFunctions,
];

/** Every template function, by each of its names. */
export const functions: ReadonlyMap<string, TemplateFunction<FunctionContext>> = new Map(
  namespaces.flatMap((namespace) => Object.entries(namespace)),
);

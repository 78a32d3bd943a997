import type { TemplateFunction } from "../template/index.ts";
import { castFunctions } from "./cast.ts";
import { collectionFunctions } from "./collections/index.ts";
import { compareFunctions } from "./compare.ts";
import type { FunctionContext, Functions } from "./context.ts";
import { cssFunctions } from "./css.ts";
import { dataFunctions } from "./data.ts";
import { imageFunctions } from "./images.ts";
import { jsFunctions } from "./js.ts";
import { langFunctions } from "./lang.ts";
import { mathFunctions } from "./math.ts";
import { reflectFunctions } from "./reflect.ts";
import { removedFunctions } from "./removed.ts";
import { resourceFunctions } from "./resources.ts";
import { timeFunctions } from "./time.ts";

const namespaces: readonly Functions[] = [
  castFunctions,
  collectionFunctions,
  compareFunctions,
  cssFunctions,
  dataFunctions,
  imageFunctions,
  jsFunctions,
  langFunctions,
  mathFunctions,
  reflectFunctions,
  removedFunctions,
  resourceFunctions,
  timeFunctions,
];

/** Every template function, by each of its names. */
export const functions: ReadonlyMap<string, TemplateFunction<FunctionContext>> = new Map(
  namespaces.flatMap((namespace) => Object.entries(namespace)),
);

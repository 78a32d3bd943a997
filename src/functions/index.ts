import type { TemplateFunction } from "../go/template/index.ts";
import { castFunctions } from "./cast.ts";
import { collectionFunctions } from "./collections/index.ts";
import { compareFunctions } from "./compare.ts";
import type { FunctionContext, Functions } from "./context.ts";
import { cryptoFunctions } from "./crypto.ts";
import { cssFunctions } from "./css.ts";
import { dataFunctions } from "./data.ts";
import { debugFunctions } from "./debug.ts";
import { diagramFunctions } from "./diagrams/index.ts";
import { encodingFunctions } from "./encoding.ts";
import { fmtFunctions } from "./fmt.ts";
import { globalFunctions } from "./globals.ts";
import { hashFunctions } from "./hash.ts";
import { imageFunctions } from "./images.ts";
import { inflectFunctions } from "./inflect.ts";
import { jsFunctions } from "./js.ts";
import { langFunctions } from "./lang.ts";
import { mathFunctions } from "./math.ts";
import { openApiFunctions } from "./openapi.ts";
import { osFunctions } from "./os.ts";
import { partialFunctions } from "./partials.ts";
import { pathFunctions } from "./path.ts";
import { reflectFunctions } from "./reflect.ts";
import { removedFunctions } from "./removed.ts";
import { resourceFunctions } from "./resources.ts";
import { safeFunctions } from "./safe.ts";
import { stringFunctions } from "./strings/index.ts";
import { templateFunctions } from "./templates.ts";
import { timeFunctions } from "./time.ts";
import { transformFunctions } from "./transform/index.ts";
import { urlFunctions } from "./urls/index.ts";

const namespaces: readonly Functions[] = [
  castFunctions,
  collectionFunctions,
  compareFunctions,
  cryptoFunctions,
  cssFunctions,
  dataFunctions,
  debugFunctions,
  diagramFunctions,
  encodingFunctions,
  fmtFunctions,
  globalFunctions,
  hashFunctions,
  imageFunctions,
  inflectFunctions,
  jsFunctions,
  langFunctions,
  mathFunctions,
  openApiFunctions,
  osFunctions,
  partialFunctions,
  pathFunctions,
  reflectFunctions,
  removedFunctions,
  resourceFunctions,
  safeFunctions,
  stringFunctions,
  templateFunctions,
  timeFunctions,
  transformFunctions,
  urlFunctions,
];

/** Every template function, by each of its names. */
export const functions: ReadonlyMap<string, TemplateFunction<FunctionContext>> = new Map(
  namespaces.flatMap((namespace) => Object.entries(namespace)),
);

export { isBlank, type Tree } from "./ast.ts";
export { checkFunctions, type NameUse, usedNames } from "./inspect.ts";
export { type ParsedTemplate, parse } from "./parse.ts";
export { Program, type ProgramOptions } from "./program.ts";
export {
  type Execution,
  type RunningTemplate,
  type TemplateContext,
  type TemplateFunction,
  TemplateState,
  templateLimits,
} from "./state.ts";

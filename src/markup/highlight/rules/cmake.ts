import syntax from "refractor/cmake";
import { patternsOf } from "../prism.ts";
import { language, scan } from "../rule.ts";
import { DOUBLE_QUOTED } from "./common.ts";

const ARGUMENTS = scan([/(\$(?:ENV)?\{)([^{}]*)(\})/, "o", "nv", "o"], [/\(/, "p"], [/[^\s"]+/, "s"]);

export const cmake = language({
  comments: [[patternsOf(syntax)("comment"), "c"]],
  strings: [[DOUBLE_QUOTED, "s2"]],
  rest: [scan([/\b(\w+)[ \t]*(\()([^)]*)(\)?)/, "nb", "p", ARGUMENTS, "p"], [/\w+|\S/, "err"])],
});

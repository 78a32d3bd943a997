import syntax from "refractor/haskell";
import { patternsOf } from "../prism.ts";
import { choose, language, steps, words } from "../rule.ts";
import { BRACKETS, characters, DOUBLE_QUOTED, ESCAPE, NUMBERS, WITH_ESCAPES } from "./common.ts";

const OPERATOR = choose("o", [/^(?:=|->|::|<-|=>)$/, "ow"], [/^:/, "kt"], [/^\\$/, "nf"]);
const IMPORT = /\b(import|module)\s+(qualified\s+)?([\w.]+)(?:\s+(as)\s+(\w+))?(\s*\(.*)?/;
const IMPORTED_NAMES = steps([/\b[a-z][\w']*/, "nf"], [/\bwhere$/, "kr"]);

const KEYWORDS = `_ case class data default deriving do else if import in infix infixl infixr instance let module
  newtype of then type where`;

export const haskell = language({
  comments: [
    [/--(?![!#$%&*+./:<=>?@\\^|~]).*/, "c1"],
    [/\{-[\s\S]*?(?:-\}|$)/, "cm"],
  ],
  strings: [
    [patternsOf(syntax)("char"), steps("sc", ESCAPE)],
    [DOUBLE_QUOTED, WITH_ESCAPES],
  ],
  rest: [
    characters({ names: "n", letter: /[\p{L}\w']/u, punctuation: `${BRACKETS},;\`` }),
    NUMBERS,
    [/^[a-z_][\w']*/m, "nf"],
    [/\b[A-Z][\w']*|\[\]/, "kt"],
    [/\(\)/, "nb"],
    [/[-!#$%&*+./:<=>?@\\^|~]+/, OPERATOR],
    words({ kr: KEYWORDS, ne: "error" }, /[\w']+/),
    [IMPORT, "kr", "k", "nn", "k", "nn", IMPORTED_NAMES],
  ],
});

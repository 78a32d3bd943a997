import syntax from "refractor/go";
import { patternsOf } from "../prism.ts";
import { language, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, calls, characters, DOUBLE_QUOTED, NUMBERS, OCTAL } from "./common.ts";

const prism = patternsOf(syntax);

const TYPES = `any bool byte complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string uint
  uint8 uint16 uint32 uint64 uintptr`;
const FUNCTIONS =
  "append cap clear close complex copy delete imag len make max min new panic print println real recover";

export const go = language({
  // A comment with no space after its slashes is a directive to Hugo.
  comments: [[/\/\/\S.*/, "cp"], ...C_COMMENTS],
  strings: [
    [/'(?:[^'\\]|\\(?:.|[xuU\d][\da-fA-F]+))'/, "sc"],
    [/`[^`]*`/, "s"],
    [DOUBLE_QUOTED, "s"],
  ],
  rest: [
    characters({ names: "nx", operators: "%&*+-/", punctuation: `${BRACKETS}!,.:;<=>^|~` }),
    NUMBERS,
    OCTAL,
    [/<<=?|>>=?|<-|[-!%&*+/:<=>^|]=|&\^=?|\|\||\.\.\./, "o"],
    [prism("keyword"), "k"],
    words({
      kc: "false iota nil true",
      kd: "chan const func interface map struct type var",
      kn: "import package",
      kt: TYPES,
    }),
    calls("nx"),
    words({ nb: `${TYPES} ${FUNCTIONS}` }, /\b\w+(?=\()/),
  ],
});

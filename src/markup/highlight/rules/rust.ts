import syntax from "refractor/rust";
import { patternsOf } from "../prism.ts";
import { change, KEEP, language, type Mark, scan, steps, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, DOUBLE_QUOTED, NUMBERS } from "./common.ts";

const prism = patternsOf(syntax);

const PRELUDE = words({
  kt: "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize",
  nb: `AsMut AsRef Box Clone Copy Default DoubleEndedIterator Drop Eq Err ExactSizeIterator Extend Fn FnMut FnOnce From
    Into IntoIterator Iterator None Ok Option Ord PartialEq PartialOrd Result Send Sized Some String Sync ToOwned
    ToString Unpin Vec drop`,
});

const LIFETIMES = scan([/'(?:static|_)\b/, "nb"], [/'[A-Za-z_]\w*/, "na"]);

/** The first word after a colon or an arrow is a type to Hugo, whatever it is. */
const TYPES = scan(
  [/::/, ""],
  [
    /(:|->)((?:[\s&]|'\w+)*(?:[\p{L}_][\p{L}\w]*)?)/u,
    "",
    steps([/[\p{L}_][\p{L}\w]*/u, "nc"], PRELUDE, [/&/, "kp"], LIFETIMES),
  ],
);

const ESCAPE: Mark = [/\\(?:x\w\w|u\{\w+\}|[\s\S])/, "se"];
const PREFIX: Mark = [/^b?r?/, "sa"];

/** The first argument of a macro that formats it. */
const FORMAT =
  /"(?<=\b(?:e?print(?:ln)?|format(?:_args)?|panic|todo|unimplemented|unreachable)!\s*\(\s*")(?:\\[\s\S]|[^"])*"?/;

export const rust = language({
  comments: [
    [/\/\/[/!].*|\/\*[*!][\s\S]*?(?:\*\/|$)/, "sd"],
    ...C_COMMENTS,
    [/#!?\[(?:[^[\]]|\[[^[\]]*\])*\]/, steps("cp", [DOUBLE_QUOTED, "s"])],
  ],
  strings: [
    [FORMAT, steps("s", scan(ESCAPE, [/\{\{/, "s"], [/\{[^{}"]*\}/, "si"]))],
    [/\bb?r(#*)"[\s\S]*?(?:"\1|$)/, steps("s", PREFIX)],
    [/b?"(?:\\[\s\S]|[^"])*"?/, steps("s", ESCAPE, PREFIX)],
    [prism("char"), steps("sc", PREFIX)],
  ],
  rest: [
    characters({ names: "n", operators: "!%&*+-/<=>?@^|~", punctuation: `${BRACKETS},.;` }),
    NUMBERS,
    [/\b(\d[\d_]*(?:\.\d[\d_]*)?|0[bx][\da-fA-F_]+)([iuf](?:8|16|32|64|128|size))\b/, KEEP, "k"],
    [/\b[A-Z][A-Z_][A-Z\d_]*\b/, "no"],
    [prism("keyword"), "k"],
    PRELUDE,
    words({
      bp: "Self self",
      kc: "false true",
      kd: "let",
      kr: "abstract become do final macro override priv try typeof unsized virtual yield",
    }),
    [/\.\.=?/, "o"],
    [/\b[A-Za-z_]\w*!(?=\s*[([{])/, change("n", "fm")],
    LIFETIMES,
    [/\b(break|continue)\s+('\w+)/, "k", "nl"],
    [/\$[A-Za-z_]\w*/, "cp"],
    [/\b(fn)\s+([\p{L}\w]+)/u, "k", "nf"],
    [/\b(mod)\s+(\w+)/, "k", "nn"],
    [/\b(enum|struct|type|union)\s+(\w+)/, "k", "nc"],
    TYPES,
  ],
});

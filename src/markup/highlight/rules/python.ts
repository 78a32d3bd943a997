import syntax from "refractor/python";
import { patternsOf } from "../prism.ts";
import { choose, language, type Mark, nested, type Rule, scan, steps, words } from "../rule.ts";
import { BRACKETS, BY_QUOTE, characters, HASH_COMMENT, NUMBERS } from "./common.ts";

const prism = patternsOf(syntax);

const ESCAPE: Mark = [/\\(?:[\n\\'"abfnrtv]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3})/, "se"];

/** The places in a string that `%` and `format` fill. */
const PLACEHOLDERS: readonly Mark[] = [
  [/%(?:\(\w+\))?[ #+-]*[\d*]*(?:\.[\d*]+)?[%EFGXac-gior-ux]/, "si"],
  [/\{(?:\w[\w.[\]]*)?(?:![ars])?(?::[^{}\n"']*)?\}/, "si"],
];

/** In an f-string: a brace, an expression, its conversion, its format and a brace. */
const FIELD =
  /(\{)((?:[^{}:!=[(]|[!=]=|\[[^[\]]*\]|\((?:[^()]|\([^()]*\))*\))*)(=?(?:![ars])?:?)(?:[^{}]|\{\w*\})*(\}?)/;
const FIELDS: readonly Mark[] = [
  [/\{\{|\}\}/, "se"],
  [FIELD, "si", nested(() => python), "si", "si"],
];

const STRING = steps(
  BY_QUOTE,
  choose(
    scan(ESCAPE, ...PLACEHOLDERS),
    [/^(?:rf|fr)/i, scan(...FIELDS)],
    [/^f/i, scan(ESCAPE, ...FIELDS)],
    [/^b?r/i, scan(...PLACEHOLDERS)],
  ),
  [/^[a-z]+/i, "sa"],
);

const ERRORS = `Arithmetic Assertion Attribute BrokenPipe Connection ConnectionRefused ConnectionReset EOF Environment
  FileExists FileNotFound IO Import Indentation Index Key Lookup Memory ModuleNotFound Name NotImplemented OS Overflow
  Permission Recursion Runtime Syntax System Timeout Type UnboundLocal Unicode UnicodeDecode UnicodeEncode Value
  ZeroDivision`.replace(/\w+/g, "$&Error");

/** These are plain names after a dot. */
const BUILT_IN = words(
  {
    bp: "Ellipsis NotImplemented cls self",
    nb: `__import__ abs all any bin bool bytearray bytes chr classmethod compile complex delattr dict dir divmod
      enumerate eval filter float format frozenset getattr globals hasattr hash hex id input int isinstance issubclass
      iter len list locals map max memoryview min next object oct open ord pow print property range repr reversed round
      set setattr slice sorted staticmethod str sum super tuple type vars zip`,
    ne: `${ERRORS} BaseException DeprecationWarning Exception FutureWarning GeneratorExit KeyboardInterrupt
      RuntimeWarning StopAsyncIteration StopIteration SystemExit UserWarning Warning`,
  },
  /(?<![\w.])\w+/,
);

const dunder = (list: string): string => list.replace(/\w+/g, "__$&__");

/** The methods and attributes of the data model. */
const SPECIAL_NAMES = words({
  fm: dunder(`abs add aenter aexit aiter and anext await bool bytes call complex contains del delattr delete delitem dir
    divmod enter eq exit float floordiv format ge get getattr getattribute getitem gt hash iadd iand ifloordiv
    ilshift imatmul imod imul index init instancecheck int invert ior ipow irshift isub iter itruediv ixor le len
    length_hint lshift lt matmul missing mod mul ne neg new next or pos pow prepare radd rand rdivmod repr
    reversed rfloordiv rlshift rmatmul rmod rmul ror round rpow rrshift rshift rsub rtruediv rxor set setattr
    setitem str sub subclasscheck truediv xor`),
  vm: dunder(`annotations bases class closure code defaults dict doc file func globals kwdefaults module mro name objclass
    qualname self slots weakref`),
});

const IMPORTS = scan(
  [/(?<!yield |\w)(from)[ \t]+([\p{L}\w.]+)(?:[ \t]+(import)\b)?/u, "kn", "nn", "kn"],
  [/\b(import)[ \t]+([\p{L}\w., ]*)/u, "kn", scan([/ as /, "k"], [/[\p{L}\w.]+/u, "nn"], [/,/, "o"])],
);

export const python: Rule = language({
  comments: [[/^#!.*/, "ch"], HASH_COMMENT],
  strings: [
    [/(?:\b[bfru]{1,2})?("""|''')[\s\S]*?(?:\1|$)/i, STRING],
    [/(?:\b[bfru]{1,2})?(?:"(?:[^"\\\n]|\\[\s\S])*"?|'(?:[^'\\\n]|\\[\s\S])*'?)/i, STRING],
  ],
  rest: [
    characters({ names: "n", operators: "%&*+-./<=>@^|~", punctuation: `${BRACKETS},:;` }),
    scan([/[!:]=/, "o"], [/\\$/m, ""]),
    NUMBERS,
    [prism("keyword"), "k"],
    words({ kc: "False None True", n: "_ exec print", ow: "and in is not or" }),
    BUILT_IN,
    [/\b(def)\s+([\p{L}\w]+)/u, "k", "nf"],
    [/\b(class)\s+([\p{L}\w]+)/u, "k", "nc"],
    [/\b__\w+/, SPECIAL_NAMES],
    [/@[\w.]+/, "nd"],
    IMPORTS,
  ],
});

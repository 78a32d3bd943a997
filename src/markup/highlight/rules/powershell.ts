import syntax from "refractor/powershell";
import { patternsOf } from "../prism.ts";
import { language, nested, type Rule, scan, steps } from "../rule.ts";
import { anyOf, BRACKETS, characters } from "./common.ts";

const prism = patternsOf(syntax);

const INSERTS = scan(
  [/`[\s\S]/, "se"],
  [/(\$\()([^()]*)(\))/, "p", nested(() => powershell), "p"],
  [/\$(?:\w+:)?\w+/, "nv"],
);

const KEYWORDS = `begin break catch continue default do else elseif end finally for foreach if in param process
  return switch throw trap try until while`;
const OPERATOR =
  /-(?:[ci]?(?:eq|ge|gt|le|lt|ne|(?:not)?(?:contains|in|like|match)|replace|split)|and|as|f|is|join|not|or)\b/i;
const ALIASES = `cat cd chdir clear cls copy cp curl del diff dir echo gc gci history iex irm iwr kill ls md mount
  move mv ps pwd rd ren rm rmdir select set sleep sort start tee type wget where write`;

export const powershell: Rule = language({
  comments: [
    // Help has its headings, such as `.SYNOPSIS`.
    [/<#[\s\S]*?(?:#>|$)/, steps("cm", [/^([ \t]*\.)([A-Z]+)\b/im, "cm", "sd"])],
    [/#.*/, "c"],
  ],
  strings: [
    [/"(?:`[\s\S]|[^"])*"?/, steps("s2", INSERTS)],
    [/'[^']*'/, "s1"],
  ],
  rest: [
    characters({ names: "n", punctuation: `${BRACKETS}!$%&*+,-./;<=>?@\\^\`|~` }),
    scan(
      [/::/, "p"],
      [prism("boolean"), "vm"],
      [/\$null\b/i, "vm"],
      [/[$@](?:\w+:)?\w+/, "nv"],
      [OPERATOR, "o"],
      // A type.
      [/(\[)([A-Za-z][\w., ]*(?:\[[\w., ]*\])?)(\])/, "p", "no", "p"],
      [/\b(?:filter|function)\b/i, "kd"],
      [new RegExp(String.raw`\b(?!foreach-)${anyOf(KEYWORDS)}\b`, "i"), "k"],
      [/\b[A-Za-z]\w*-[A-Za-z]\w*|CmdletBinding|Parameter\b/, "nb"],
      [new RegExp(String.raw`${anyOf(ALIASES)}(?=\s)`, "i"), "nb"],
      [/(\.)(\w+)\b(?!-[A-Za-z]|[/:])/, "p", "py"],
      [/\d+(?:\.\d+)?[dlm]?/i, "mf"],
      [/(?:-(?!\d))?[\p{L}\w]+(?::[A-Za-z]\w*|(?<=\b[A-Z]):)?/u, "n"],
    ),
  ],
});

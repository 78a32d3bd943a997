import { choose, language, nested, type Rule, scan, steps, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, DOUBLE_QUOTED, HASH_COMMENT, NUMBERS, SINGLE_QUOTED } from "./common.ts";

const INSERTS = scan(
  [/\\(?:[nrt"$\\]|[0-7]{1,3}|x[\da-fA-F]{1,2})/, "se"],
  [/(\{)(\$[^{}]*)(\})/, "si", nested(() => php), "si"],
  [/\$[A-Za-z_]\w*(?:\[[^[\]\s]+\]|->[A-Za-z_]\w*)?/, "si"],
);

const KEYWORDS = `and abstract array as break case catch clone const continue declare default die do e_all echo else
  elseif empty enddeclare endfor endforeach endif endswitch endwhile eval exit extends false final finally for foreach
  function global if implements include include_once interface list match namespace new not null or parent print
  private protected public require require_once return static switch this throw trait true try use var while xor yield`;

export const php: Rule = language({
  comments: [
    [/\/\*\*\s[\s\S]*?(?:\*\/|$)/, "sd"],
    ...C_COMMENTS,
    HASH_COMMENT,
    // Hugo colours nothing after the first piece of PHP.
    [/(\?>)([\s\S]*)/, "cp", "err"],
  ],
  strings: [
    [/<<<['"]?(\w+)['"]?\n[\s\S]*?(?:\n[ \t]*\1\b|$)/, "s"],
    [DOUBLE_QUOTED, steps("s2", INSERTS)],
    [SINGLE_QUOTED, "s1"],
  ],
  rest: [
    characters({ names: "nx", letter: /[\p{L}\w\\]/u, operators: "!%&*+-./:<=>?@^|~", punctuation: `${BRACKETS},;` }),
    NUMBERS,
    words({ k: KEYWORDS }, /[\w\\]+/i),
    [/\b__[A-Z]+__\b/, "no"],
    [/(->|::)\s*([A-Za-z_]\w*)/, "o", "na"],
    [/\b(class)\s+(\w+)/, "k", "nc"],
    [/\b(const)\s+(\w+)/, "k", "no"],
    [/\b(function)\s+&?(\w+)/, "k", choose("nf", [/^__/, "fm"])],
    [/\$(?<!\$\$)\$*[\p{L}_][\p{L}\w]*/u, "nv"],
  ],
});

import { language, nested, type Rule, scan, steps, words } from "../rule.ts";
import { BRACKETS, characters, ESCAPE, HASH_COMMENT, NUMBERS, SINGLE_QUOTED, TRIPLE_QUOTED } from "./common.ts";

const code = nested(() => elixir);
const STRING = steps("s2", scan(ESCAPE, [/(#\{)([^{}]*)(\})/, "si", code, "si"]));

export const elixir: Rule = language({
  comments: [HASH_COMMENT],
  strings: [
    [TRIPLE_QUOTED, "sh"],
    [/"(?:#\{[^{}]*\}|\\.|[^"])*"?/, STRING],
    [SINGLE_QUOTED, "s1"],
  ],
  rest: [
    characters({ names: "n", operators: "!&*+-./<=>\\^|~", punctuation: `${BRACKETS}%,:;` }),
    [/\b[a-z_]\w*[?!]/, "n"],
    NUMBERS,
    [/\b[A-Z]\w*(?:\.[A-Z]\w*)*/, "nc"],
    words({
      k: "after case catch cond do else end fn for if quote raise receive rescue try unless unquote with",
      kd: "def defimpl defmacro defmodule defp defprotocol defstruct",
      kn: "alias import require use",
      no: "false nil true",
      ow: "and in not or when",
    }),
    [/@\w+/, "na"],
    // An atom, or the key of a keyword list.
    [/(?<!:):[A-Za-z_]\w*[?!]?|\b[a-z_]\w*[?!]?(?=:\s)/, "ss"],
  ],
});

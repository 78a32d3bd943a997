import { language, type Mark, type Step, words } from "../rule.ts";
import { BLOCK_COMMENT, calls, characters, HASH_COMMENT, STRINGS } from "./common.ts";
import { MYSQL_WORDS, SQL_WORDS } from "./sql-words.ts";

const COMMENTS: readonly Mark[] = [[/--.*/, "c1"], BLOCK_COMMENT];
const WORD = /[a-z_][\p{L}\w$]*/iu;

const SHARED: readonly Step[] = [
  characters({ names: "n", letter: /\w/, operators: "!#%&*+-/<=>?@^`|~", punctuation: "(),.:;[]" }),
  [/\d+/, "mi"],
  // A name starts with an ASCII letter, and may go on with any other.
  [/[A-Za-z_][\p{L}\w$]*/u, "n"],
];

export const sql = language({
  comments: COMMENTS,
  strings: [
    [/"[^"]*"/, "s2"],
    [/'[^']*'/, "s1"],
  ],
  rest: [...SHARED, words(SQL_WORDS, WORD)],
});

export const mysql = language({
  comments: [...COMMENTS, HASH_COMMENT],
  strings: STRINGS,
  rest: [...SHARED, words(MYSQL_WORDS, WORD), calls("n")],
});

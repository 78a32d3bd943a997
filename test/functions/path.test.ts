import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  ['apply (slice "" "/" "a/b.c.d" "a/b.c/" ".x") "path.Base" "."', "[. / b.c.d b.c .x]"],
  ['apply (slice "" "/" "a/b.c.d" "a/b.c/" ".x") "path.BaseName" "."', "[. / b.c b.c ]"],
  ['apply (slice "" "/" "a/b.c.d" "a/b.c/" ".x") "path.Dir" "."', "[. / a a/b.c .]"],
  ['apply (slice "" "/" "a/b.c.d" "a/b.c/" ".x") "path.Ext" "."', "[  .d  .x]"],
  [
    'slice (path.Clean "/../a//b/./") (path.Join "a" "" (slice "b" 1) "../c/") (path.Join "" "") (path.Split "a/b").Dir (path.Join "https://x.org/" "a")',
    "[/a/b a/b/c  a/ https:/x.org/a]",
  ],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

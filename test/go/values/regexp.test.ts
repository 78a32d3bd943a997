import fc from "fast-check";
import { expect, test } from "vitest";
import { translatePattern } from "../../../src/go/regexp/native.ts";
import { GoRegexp } from "../../../src/go/regexp/regexp.ts";

test("JavaScript's engine finds what RE2 finds", () => {
  const tokens = String.raw`a b . * + ? *? | ( ) (?: ^ $ \s \S \w \b \. [ab] [^a] [\s-] [^\S] {2} {1,2} { } ] -`.split(
    " ",
  );
  const joined = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((all) => all.join(""));
  const find = (pattern, text) =>
    new GoRegexp(pattern).findAll(text).map(({ start, groups }) => [start, groups.join()]);
  const agree = (flags, pattern, text) => {
    fc.pre(translatePattern(flags + pattern) !== undefined);
    // A flag that is turned off changes nothing, but only RE2 reads it.
    expect(find(flags + pattern, text)).toEqual(find(`(?-U)${flags}${pattern}`, text));
  };
  const flags = fc.constantFrom("", "(?i)", "(?ms)");
  fc.assert(fc.property(flags, joined(tokens), joined([..."aAb .-\n\r\v\u00a0😀"]), agree), { seed: 1, numRuns: 2000 });
});

test("patterns that could backtrack for long go to RE2", () => {
  expect(translatePattern("(a+)+$")).toBeUndefined();
  expect(translatePattern("a*a*a*a*b").longestText).toBeLessThan(100);
  expect(new GoRegexp("(a+)+$").test(`${"a".repeat(5000)}!`)).toBe(false);
});

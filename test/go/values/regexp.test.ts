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

test("a repeated group and any-character groups find what RE2 finds", () => {
  const pieces = String.raw`a b (.|\n) (?:\s|.) * *? + ? ( ) \s [ab]`.split(" ");
  const joined = (from, maxLength) => fc.array(fc.constantFrom(...from), { maxLength }).map((all) => all.join(""));
  const find = (pattern, text, withGroups) =>
    new GoRegexp(pattern)
      .findAll(text, -1, withGroups)
      .map(({ start, groups }) => [start, withGroups ? groups.join() : groups[0]]);
  const agree = (inner, isRepeated, withGroups, text) => {
    const pattern = isRepeated ? `(a${inner})+` : inner;
    fc.pre(translatePattern(pattern) !== undefined);
    expect(find(pattern, text, withGroups)).toEqual(find(`(?-U)${pattern}`, text, withGroups));
  };
  fc.assert(fc.property(joined(pieces, 5), fc.boolean(), fc.boolean(), joined([..."aab \n"], 10), agree), {
    seed: 1,
    numRuns: 1500,
  });
});

test("a theme's pattern runs natively on a post in which its loops have few places to end", () => {
  const post = `<p>${"word ".repeat(200)}</p>\n`.repeat(20);
  expect(translatePattern(String.raw`(<p.*?>(.|\n)*?</p>\s*)+`).isQuickOn(post)).toBe(true);
});

test("patterns that could backtrack for long go to RE2", () => {
  expect(translatePattern("(a+)+$")).toBeUndefined();
  expect(translatePattern("a*a*a*a*b").isQuickOn("a".repeat(100))).toBe(false);
  expect(translatePattern("<.*?>.*?</.*?>").isQuickOn("<></".repeat(1000))).toBe(false);
  expect(new GoRegexp("(a+)+$").test(`${"a".repeat(5000)}!`)).toBe(false);
});

import { expect, test } from "vitest";
import { absURL, escapePath, makePath, relURL, urlize } from "../../src/config/urls.ts";

const site = { baseURL: "https://e.org/sub/", languagePrefix: "de" };

test.each([
  ["", "https://e.org/sub/", "/sub/"],
  ["/", "https://e.org/", "/"],
  ["a b/é?q=a b#f g", "https://e.org/sub/a%20b/%C3%A9?q=a b#f%20g", "/sub/a b/é?q=a b#f g"],
  ["a%20b", "https://e.org/sub/a%20b", "/sub/a%20b"],
  ["a%2Fb", "https://e.org/sub/a/b", "/sub/a%2Fb"],
  ["100%", "100%", "100%"],
  ["#x", "https://e.org/sub#x", "/sub/#x"],
  ["?q", "https://e.org/sub?q", "/sub/?q"],
  ["../x", "https://e.org/x", "/x"],
  ["./x/", "https://e.org/sub/x/", "/sub/x/"],
  ["a:b", "a:b", "a:b"],
  ["1a:b", "1a:b", "1a:b"],
  ["mailto:x@y", "mailto:x@y", "mailto:x@y"],
  ["https://e.org/sub/x", "https://e.org/sub/x", "/sub/x"],
  ["https://e.org/x", "https://e.org/x", "https://e.org/x"],
  ["/sub/x", "https://e.org/sub/x", "/sub/x"],
  ["a(1)[2]!'*,;=@$&+", "https://e.org/sub/a%281%29%5B2%5D%21%27%2A,;=@$&+", "/sub/a(1)[2]!'*,;=@$&+"],
  ["x?", "https://e.org/sub/x", "/sub/x?"],
  ["x#", "https://e.org/sub/x", "/sub/x#"],
  ["//c", "//c", "//c"],
  ["a//b/.", "https://e.org/sub/a/b", "/sub/a/b"],
  ["a#é%41!", "https://e.org/sub/a#%C3%A9A!", "/sub/a#é%41!"],
  ["/a b#%zz", "/a b#%zz", "/a b#%zz"],
  ["a\tb", "a\tb", "a\tb"],
])("absURL and relURL of %j", (url, absolute, relative) => {
  expect([absURL(site, url), relURL(site, url)]).toEqual([absolute, relative]);
});

test.each([
  ["", "https://e.org/sub/de/", "/sub/de/"],
  ["a/", "https://e.org/sub/de/a/", "/sub/de/a/"],
  ["/a", "https://e.org/de/a", "/de/a"],
  ["de/a", "https://e.org/sub/de/a", "/sub/de/a"],
  ["deer", "https://e.org/sub/de/deer", "/sub/de/deer"],
])("with the language, of %j", (url, absolute, relative) => {
  expect([absURL(site, url, true), relURL(site, url, true)]).toEqual([absolute, relative]);
});

test("canonifyURLs leaves the base path out of relURL", () => {
  expect(relURL({ ...site, canonifyURLs: true }, "a")).toBe("/a");
});

test.each([
  ["Vim (text editor)", "vim-text-editor"],
  ["C++ & C#", "c++-c"],
  ["é ü", "%C3%A9-%C3%BC"],
  ["a%20b%", "a%20b"],
  ["a\\b", "a%5Cb"],
  ["a - b", "a-b"],
  ["x#é#y", "x#%C3%A9%23y"],
  [" a  b ", "a-b"],
  ["a%2fé", "a/%C3%A9"],
  ["//a b", "//a-b"],
  ["İΣ", "i%CF%83"],
  ["a%41", "a%41"],
])("urlize %j", (text, expected) => expect(urlize({}, text)).toBe(expected));

test("paths may lose their accents and keep their case", () => {
  expect(makePath({ removePathAccents: true, disablePathToLower: true }, "Crème Brûlée")).toBe("Creme-Brulee");
});

test("escapePath escapes all that a URL would misread", () =>
  expect(escapePath("/c#/é ?%+")).toBe("/c%23/%C3%A9%20%3F%25+"));

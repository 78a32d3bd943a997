import { tests } from "commonmark-spec";
import { expect, test } from "vitest";
import { render } from "./support.ts";

const PLAIN = {
  highlight: { codeFences: false },
  goldmark: {
    renderer: { unsafe: true, xhtml: true },
    parser: { autoHeadingID: false, attribute: { title: false } },
    extensions: { typographer: { disable: true }, linkify: false },
  },
};

const withTabs = (text) => text.replaceAll("→", "\t");

test("the CommonMark specification's examples match to the byte, with no known differences", async () => {
  const different = [];
  for (const { markdown, html, number } of tests) {
    if ((await render(withTabs(markdown), PLAIN)) !== withTabs(html)) different.push(number);
  }
  expect(tests).toHaveLength(652);
  expect(different).toEqual([]);
});

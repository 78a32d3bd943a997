import { expect, test } from "vitest";
import { GoObject } from "../../src/go/values/value.ts";
import { evaluate } from "./evaluate.ts";

test.each([
  ["reflect.IsMap .params", "true"],
  ['reflect.IsSlice "a"', "false"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test("objects are told by their members", () => {
  const object = (members) => Object.assign(new (class extends GoObject {})(), members);
  const kinds = (value) =>
    "Page Site Resource ImageResource ImageResourceWithMeta ImageResourceProcessable"
      .split(" ")
      .filter((kind) => evaluate(`reflect.Is${kind} .`, value) === "true");
  const resource = { ResourceType: "", RelPermalink: "" };
  expect(kinds(object({ ...resource, Kind: "", IsHome: false }))).toEqual(["Page", "Resource"]);
  expect(kinds(object({ BaseURL: "", Home: null }))).toEqual(["Site"]);
  expect(kinds(object({ ...resource, imageSupport: "basic" }))).toEqual(["Resource", "ImageResource"]);
  expect(kinds({ Kind: "page", IsHome: false })).toEqual([]);
});

import { expect, test } from "vitest";
import { titleCase } from "../../../src/go/text/title-case.ts";

test.each([
  ["ap", "A Walk Through the Cat's Home"],
  ["chicago", "A Walk through the Cat's Home"],
  ["go", "A Walk Through The Cat'S Home"],
  ["firstupper", "A walk through the cat's home"],
  ["none", "a walk through the cat's home"],
])("%s style", (style, expected) => expect(titleCase("a walk through the cat's home", style)).toBe(expected));

import { assign, change, nested, type Rule } from "../rule.ts";
import { script, scriptWords } from "./javascript.ts";
import { tags } from "./jsx.ts";

/** Whatever follows a name and a colon is a type to Hugo, even a value in an object. */
const annotations: Rule = (stretch) => {
  const pattern = /(?<![\w$?.])(\.*)([\w$][\w$?.]*)(\s*:\s*)([\w$?.]+)/g;
  for (let match = pattern.exec(stretch.text); match; match = pattern.exec(stretch.text)) {
    const [, dots = "", name = "", colon = "", type = ""] = match;
    const [from, end] = [match.index + dots.length, pattern.lastIndex];
    if (stretch.classes[stretch.start + from]?.startsWith("k")) pattern.lastIndex -= type.length;
    else {
      assign(stretch, from, from + name.length, "nx");
      assign(stretch, end - type.length - colon.length, end - type.length, "");
      assign(stretch, end - type.length, end, "kt");
    }
  }
};

const code = nested(() => typescript);

export const typescript: Rule = script({
  code,
  markup: [tags(code)],
  rest: [
    scriptWords({
      k: "asserts infer is keyof",
      kr: "as constructor declare from get global namespace readonly require set type",
      kt: "any bigint bool never number object string symbol unique unknown",
    }),
    [/\bawait\b/, "k"],
    annotations,
    // A function without parameters is one name, up to its brace.
    [/(?<![\w$])[\w$]+\(\) \{/, change("nx", "nx")],
    [/@\w+/, "kd"],
  ],
});

import type { Value, ValueMap } from "../go/values/value.ts";

const KEYWORD = /^#\+([^\s:]+):[ \t]*(.*?)\s*$/;
const DATES = ["date", "lastmod", "publishdate", "expirydate"];

/** Org's front matter is its first lines, for as long as they are keywords. */
export const orgHeadLength = (page: string): number => /^(?:#\+[^\s:]+:.*(?:\n|$))*/.exec(page)?.[0].length ?? 0;

function readValue(key: string, lines: string[]): Value {
  const [text = ""] = lines;
  if (key.endsWith("[]")) return lines.join(" ").split(/\s+/).filter(Boolean);
  if (lines.length > 1) return lines;
  if (key === "filetags") return text.split(":").filter(Boolean);
  // Of a timestamp, Hugo keeps the day alone.
  return (DATES.includes(key) && /^[<[](\d{4}-\d\d-\d\d)/.exec(text)?.[1]) || text;
}

export function decodeOrgHead(head: string): ValueMap {
  const keywords = head.split("\n").flatMap((line) => {
    const [, key, text = ""] = KEYWORD.exec(line) ?? [];
    return key ? { key: key.toLowerCase(), text } : [];
  });
  const byKey = [...Map.groupBy(keywords, ({ key }) => key)];
  return new Map(
    byKey.map(([key, lines]) => [
      key.replace(/\[\]$/, ""),
      readValue(
        key,
        lines.map(({ text }) => text),
      ),
    ]),
  );
}

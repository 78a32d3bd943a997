// Rewrites src/markup/highlight/style-data.ts from what `hugo gen chromastyles` prints.
// Usage: node scripts/chroma-styles.ts PATH_TO_HUGO PATH_TO_HUGO_DOCS/data/docs.yaml
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { load } from "js-yaml";

const [hugo = "hugo", docs = ""] = process.argv.slice(2);
const { chroma } = load(readFileSync(docs, "utf8")) as {
  chroma: { styles: { name: string; mode: string; counterpart: string }[] };
};

const RULE = /^\/\* (\w+) \*\/ (?:\.chroma )?\.(\w+) \{ (.*) \}$/gm;
const LOOK = /(?<=^|;) ?(?:(background-)?color:(#\w+)|[\w-]+:(bold|italic|underline))/g;

const classes: [kind: string, name: string][] = [];

function encode(css: string): string[] {
  const kindsByLook = new Map<string, string[]>();
  let place = 0;
  for (const [, name = "", kind = "", declarations = ""] of css.matchAll(RULE)) {
    if (kind === "chroma") continue;
    if (kind !== "bg") {
      if (!classes.some(([known]) => known === kind)) classes.splice(place, 0, [kind, name]);
      place = classes.findIndex(([known]) => known === kind) + 1;
    }
    const words = [...declarations.matchAll(LOOK)].map(
      ([, behind, colour, face]) => face ?? (behind ? `bg:${colour}` : colour),
    );
    const look = words.join(" ");
    if (look) kindsByLook.set(look, [...(kindsByLook.get(look) ?? []), kind]);
  }
  return [...kindsByLook].map(([look, kinds]) => `${kinds.join(" ")}=${look}`);
}

const sheets = chroma.styles
  .map((style) => ({ ...style, css: execFileSync(hugo, ["gen", "chromastyles", "--style", style.name]).toString() }))
  // The fullest sheets go first, since they settle the order of the classes.
  .sort((a, b) => b.css.split("\n").length - a.css.split("\n").length);
const styles = sheets.map(({ name, mode, counterpart, css }) => [name, [mode, counterpart, ...encode(css)].join("|")]);

writeFileSync(
  new URL("../src/markup/highlight/style-data.ts", import.meta.url),
  `// Written by scripts/chroma-styles.ts. The colours are those of Chroma (https://github.com/alecthomas/chroma),
// Copyright (C) 2017 Alec Thomas, under the MIT licence.

export const CLASSES: readonly (readonly [kind: string, name: string])[] = ${JSON.stringify(classes)};

/** \`mode|counterpart|class class=look|…\` */
export const STYLES: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(styles.sort()), null, 2)};
`,
);

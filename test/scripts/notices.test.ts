import { expect, test } from "vitest";
import { noticesFor } from "../../scripts/notices/index.ts";
import { writeSite } from "../support/folders.ts";

const manifest = (name, fields) => JSON.stringify({ name, version: "1.0.0", ...fields });
const root = () =>
  writeSite({
    "node_modules/filed/package.json": manifest("filed", { license: "MIT" }),
    "node_modules/filed/LICENCE.md": "The terms of filed",
    "node_modules/filed/NOTICE": "The notice of filed",
    "node_modules/filed/license.js": "not a licence",
    "node_modules/filed/node_modules/@a/inner/package.json": manifest("@a/inner"),
    "node_modules/filed/node_modules/@a/inner/readme.md":
      "# Use\nA guide\n# Terms\nPermission is hereby granted by inner",
    "node_modules/declared/package.json": manifest("declared", { license: "ISC", author: { name: "An author" } }),
    "node_modules/silent/package.json": manifest("silent"),
    "node_modules/rare/package.json": manifest("rare", { license: "Rare-1.0" }),
    "src/font/OFL.txt": "The terms of the font",
    "src/styles.generated.ts": '// Made from node_modules/declared/a.css.\nexport default "node_modules/silent/";',
  });

function notices(sizes) {
  const inputs = Object.entries(sizes).map(([path, bytesInOutput]) => [path, { bytesInOutput }]);
  return noticesFor(root(), [{ outputs: { "a.js": { inputs: Object.fromEntries(inputs) } } }]);
}

test("each thing that is bundled has its licence, wherever that is kept", () => {
  const text = notices({
    "node_modules/filed/a.wasm": 1,
    "text:node_modules/filed/node_modules/@a/inner/a.css": 1,
    "node_modules/silent/unused.js": 0,
    "src/font/a.ttf": 1,
    "src/styles.generated.ts": 1,
  });
  expect(text).toContain("The terms of filed\n\nThe notice of filed\n");
  expect(text).toMatch(/@a\/inner 1\.0\.0\n.*\n=+\n\n# Terms\nPermission is hereby granted by inner/);
  expect(text).toMatch(/declared 1\.0\.0 \(ISC\)\n.*\n=+\n\nCopyright \(c\) An author\n\nPermission to use/);
  expect(text).toContain("The terms of the font");
  expect(text).not.toMatch(/silent|not a licence|A guide/);
});

test("Hugo, Go and Chroma are credited, with their terms", () => {
  const text = notices({});
  expect(text).toMatch(/The Hugo Authors\.\s+Apache License/);
  expect(text).toMatch(/The Go Authors.*\s+Redistribution and use/);
  expect(text).toMatch(/Alec Thomas\s+Permission is hereby granted/);
});

test("a package with no licence stops the build, by name", () => {
  expect(() => notices({ "node_modules/silent/a.js": 1, "node_modules/rare/a.js": 1 })).toThrow(
    "no licence was found for rare 1.0.0 (Rare-1.0), silent 1.0.0",
  );
});

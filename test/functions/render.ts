import { functions } from "../../src/functions/index.ts";
import { Program, parse, TemplateState } from "../../src/go/template/index.ts";
import { pending } from "../../src/support/error.ts";

const config = {
  baseURL: "https://example.org/",
  languagePrefix: "",
  language: { key: "en", locale: "en" },
  timeZone: "",
  titleCaseStyle: "ap",
  ignoreLogs: ["quiet"],
  security: { funcs: { getenv: ["^HUGO_"] } },
  markup: {
    goldmark: { parser: { autoIDType: "github" } },
    highlight: {
      wrapperClass: "highlight",
      noClasses: true,
      hlInline: false,
      hlLines: "",
      lineNoStart: 1,
      tabWidth: 4,
    },
  },
};

/** Runs a template in passes, as a render does, loading the libraries that it asks for. */
export async function render(source, { dot = null, escapes = false, ...overrides } = {}) {
  const { root, defines } = parse(source, "layouts/test.html");
  const program = new Program(root, { escape: escapes, functions, lookup: (name) => defines.get(name) });
  const loaded = new Map();
  for (;;) {
    const missed = [];
    const want = (need) => (loaded.has(need.key) ? loaded.get(need.key) : void missed.push(need));
    const require = (need) => {
      if (want(need) === undefined) throw pending;
      return want(need);
    };
    const findFunction = (name) => functions.get(name);
    try {
      const context = {
        templateState: new TemplateState(),
        config,
        needs: { want, require },
        findFunction,
        ...overrides,
      };
      const { text } = program.execute(dot, context);
      if (missed.length === 0) return text;
    } catch (error) {
      if (missed.length === 0) throw error;
    }
    for (const need of missed) loaded.set(need.key, await need.load());
  }
}

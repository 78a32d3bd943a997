import { withGoActions } from "./go-template.ts";
import { GRAMMARS } from "./grammars.ts";
import { byTokenType } from "./prism.ts";
import { applyRule, type Rule } from "./rule.ts";
import type { Tokenizer } from "./token-classes.ts";

/** The languages with rules, which follow Hugo's output. Written out, so that the bundler makes a chunk of each. */
export const RULES: Readonly<Record<string, () => Promise<Rule>>> = {
  bash: async () => (await import("./rules/bash.ts")).bash,
  c: async () => (await import("./rules/c.ts")).c,
  cmake: async () => (await import("./rules/cmake.ts")).cmake,
  cpp: async () => (await import("./rules/cpp.ts")).cpp,
  csharp: async () => (await import("./rules/csharp.ts")).csharp,
  css: async () => (await import("./rules/css.ts")).css,
  dart: async () => (await import("./rules/dart.ts")).dart,
  diff: async () => (await import("./rules/diff.ts")).diff,
  docker: async () => (await import("./rules/docker.ts")).docker,
  elixir: async () => (await import("./rules/elixir.ts")).elixir,
  emacsLisp: async () => (await import("./rules/emacs-lisp.ts")).emacsLisp,
  go: async () => (await import("./rules/go.ts")).go,
  groovy: async () => (await import("./rules/groovy.ts")).groovy,
  haskell: async () => (await import("./rules/haskell.ts")).haskell,
  hcl: async () => (await import("./rules/hcl.ts")).hcl,
  html: async () => (await import("./rules/html.ts")).html,
  http: async () => (await import("./rules/http.ts")).http,
  ini: async () => (await import("./rules/ini.ts")).ini,
  java: async () => (await import("./rules/java.ts")).java,
  javascript: async () => (await import("./rules/javascript.ts")).javascript,
  json: async () => (await import("./rules/json.ts")).json,
  jsx: async () => (await import("./rules/jsx.ts")).jsx,
  kotlin: async () => (await import("./rules/kotlin.ts")).kotlin,
  latex: async () => (await import("./rules/latex.ts")).latex,
  lua: async () => (await import("./rules/lua.ts")).lua,
  makefile: async () => (await import("./rules/makefile.ts")).makefile,
  markdown: async () => (await import("./rules/markdown.ts")).markdown,
  mysql: async () => (await import("./rules/sql.ts")).mysql,
  nginx: async () => (await import("./rules/nginx.ts")).nginx,
  php: async () => (await import("./rules/php.ts")).php,
  powershell: async () => (await import("./rules/powershell.ts")).powershell,
  properties: async () => (await import("./rules/ini.ts")).properties,
  protobuf: async () => (await import("./rules/protobuf.ts")).protobuf,
  python: async () => (await import("./rules/python.ts")).python,
  r: async () => (await import("./rules/r.ts")).r,
  ruby: async () => (await import("./rules/ruby.ts")).ruby,
  rust: async () => (await import("./rules/rust.ts")).rust,
  scss: async () => (await import("./rules/scss.ts")).scss,
  session: async () => (await import("./rules/bash.ts")).session,
  sql: async () => (await import("./rules/sql.ts")).sql,
  swift: async () => (await import("./rules/swift.ts")).swift,
  systemd: async () => (await import("./rules/ini.ts")).systemd,
  terraform: async () => (await import("./rules/hcl.ts")).terraform,
  toml: async () => (await import("./rules/toml.ts")).toml,
  typescript: async () => (await import("./rules/typescript.ts")).typescript,
  vue: async () => (await import("./rules/jsx.ts")).vue,
  xml: async () => (await import("./rules/xml.ts")).xml,
  yaml: async () => (await import("./rules/yaml.ts")).yaml,
  zig: async () => (await import("./rules/zig.ts")).zig,
};

export async function loadTokenizer(name: string): Promise<Tokenizer> {
  if (name === "go-html") return withGoActions(await loadTokenizer("html"));
  if (name === "go-text") return withGoActions((text) => [{ kind: "x", text }]);
  const rule = await RULES[name]?.();
  if (rule) return (code) => applyRule(rule, code);
  const grammar = await GRAMMARS[name]?.();
  return grammar ? byTokenType(grammar.default) : (text) => [{ kind: "", text }];
}

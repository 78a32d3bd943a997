/** Rewrites what LibSass accepts and Dart Sass refuses. Line numbers stay as they were, for errors. */

/** A comment, a string, a bare URL, an opening interpolation or call, or a mark that matters here. */
const TOKEN =
  /\/\/[^\n]*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'|url\([^\s"'()]*\)|#\{|[\w-]+\(?|\s+|[\s\S]/g;
const CALCULATION = /^(?:(?:-\w+-)?calc|min|max|clamp)\($/i;
const CONTROL = /^@(?:if|else|each|for|while|mixin)\b/;
const SIMPLE_SELECTOR = /[.#%]?[\w-]+|::?[\w-]+/g;
const DEEPEST_IMPORT = 32;

const isComment = (token: string): boolean => token.startsWith("//") || token.startsWith("/*");

/** The SCSS file that an import names, if there is one, and how that file's own imports are found. */
export type FindImport = (name: string) => { readonly source: string; readonly findImport: FindImport } | undefined;

/** LibSass prints `2 * #{$x}` as it is written. Outside `calc()`, Dart Sass would try to multiply text. */
function withProductsAsText(source: string): string {
  if (!/\*\s*#\{|\}[\w%-]*\s*\*(?!\/)/.test(source)) return source;
  const tokens = source.match(TOKEN) ?? [];
  const open: string[] = [];
  let followsInterpolation = false;
  const rewritten = tokens.map((token, at) => {
    const precedesInterpolation = () => tokens[at + (tokens[at + 1]?.trim() ? 1 : 2)] === "#{";
    const isText = token === "*" && (followsInterpolation || precedesInterpolation());
    const isCalculation = isText && CALCULATION.test(open.findLast((opener) => opener !== "(") ?? "");
    if (token === "{" || token === "#{" || token.endsWith("(")) open.push(token);
    const closed = token === "}" || token === ")" ? open.pop() : undefined;
    const isUnit = /^[\w%-]+$/.test(token) && tokens[at - 1] === "}";
    if (token.trim() && !isUnit) followsInterpolation = closed === "#{";
    return isText && !isCalculation ? '#{"*"}' : token;
  });
  return rewritten.join("");
}

/**
 * LibSass lets a missing target pass if any other `@extend` of it is optional, takes a variable for a selector that
 * matches nothing, and extends each part of a compound selector.
 */
function withLenientExtends(source: string): string {
  return source.replace(/@extend[ \t]+((?:#\{[^}]*\}|[^;{}!\n/])+)(!optional)?/g, (rule, list: string, optional) => {
    const target = list.trim();
    if (target.startsWith("$")) return optional ? "" : rule;
    // A list that goes on in the next line is left alone.
    if (target.endsWith(",")) return rule;
    const parts = target.match(SIMPLE_SELECTOR) ?? [];
    return `@extend ${parts.join("") === target ? parts.join(", ") : target} !optional`;
  });
}

/** Without its comments, a stylesheet means the same in one line. */
const inOneLine = (source: string): string =>
  source.replace(TOKEN, (token) => (isComment(token) || !token.trim() ? " " : token));

/** LibSass allows an `@import` in a rule inside `@if`, a loop or a mixin. The file's text takes its place. */
function withNestedImports(source: string, findImport: FindImport, depth: number): string {
  if (!source.includes("@import") || depth > DEEPEST_IMPORT) return source;
  const inline = (statement: string): string => {
    const names = /^\s*@import\s*(["'].*["'])\s*$/s.exec(inOneLine(statement))?.[1]?.split(/\s*,\s*/) ?? [];
    const files = names.flatMap((name) => findImport(name.slice(1, -1)) ?? []);
    if (files.length === 0 || files.length < names.length) return statement;
    const texts = files.map((file) => inOneLine(withNestedImports(file.source, file.findImport, depth + 1)));
    return texts.join(";") + statement.replace(/[^\n]+/g, "");
  };
  /** For each open brace, whether it is inside a control directive. */
  const open: (boolean | "interpolation")[] = [];
  let done = "";
  let statement = "";
  for (const token of [...(source.match(TOKEN) ?? []), ""]) {
    const isInControl = open.at(-1) ?? depth > 0;
    if (token === "#{") open.push("interpolation");
    else if (token === "}") open.pop();
    else if (token === "{") open.push(isInControl === true || CONTROL.test(inOneLine(statement).trim()));
    if (isInControl === "interpolation" || !["{", "}", ";", ""].includes(token)) {
      statement += token;
      continue;
    }
    done += (isInControl && statement.includes("@import") ? inline(statement) : statement) + token;
    statement = "";
  }
  return done + statement;
}

export const asDartScss = (source: string, findImport: FindImport): string =>
  withProductsAsText(withLenientExtends(withNestedImports(source, findImport, 0)));

/** In the indented syntax, LibSass counts a tab as one space, and lets a line end with a semicolon. */
export const asDartSass = (source: string): string =>
  withLenientExtends(
    source.replace(/^[ \t]+/gm, ({ length }) => " ".repeat(length)).replace(/;+(?=[ \t]*(?:\/\/.*|\/\*.*)?\r?$)/gm, ""),
  );

/**
 * Sass would move the entry's imports of plain CSS to the top. Under LibSass, Hugo leaves them in place, and drops
 * them from compressed output. So they pass through as comments.
 */
export const hideCssImports = (source: string): string =>
  source.replace(/^@import "([^"*\n]+\.css)";/gm, "/*css-import $1*/");
export const restoreCssImports = (css: string): string => css.replace(/\/\*css-import ([^*\n]+)\*\//g, '@import "$1";');

/** What must be left alone, or a decimal number that is no part of a name. */
const DECIMAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/\*.*?\*\/|url\([^)]*\)|(?<=[\s:(,/]-?)(\d*\.\d+)/gs;

/** Rounds as LibSass does. It keeps the zero before a point, even in compressed output. */
export const withPrecision = (css: string, places: number): string =>
  css.replace(DECIMAL, (text, number?: string) =>
    number
      ? Number(number)
          .toFixed(Math.min(Math.max(places, 1), 10))
          .replace(/\.?0+$/, "")
      : text,
  );

export interface CodeToken {
  /** Chroma's class, or "" for plain text. */
  readonly kind: string;
  readonly text: string;
}

export type Tokenizer = (code: string) => CodeToken[];

/** Reads `class:type type|class:type`. A class of "" is plain text. */
function table(text: string): ReadonlyMap<string, string> {
  return new Map(
    text.split("|").flatMap((group) => {
      const [kind = "", names = ""] = group.split(":");
      return names.split(" ").map((name) => [name, kind] as const);
    }),
  );
}

/** Chroma's class for each of Prism's token types. */
const CLASSES = table(
  [
    "c1:comment|cp:prolog doctype cdata macro directive shebang hashbang delimiter",
    "k:keyword atrule rule important instruction|kc:boolean null|kt:builtin-type datatype type",
    "s:string char attr-value url scalar code-snippet|sb:template-string template-punctuation|sd:doc-comment",
    "sr:regex|ss:symbol|si:interpolation-punctuation|se:escape|ld:date datetime|m:number color hexcode",
    "o:operator|p:punctuation|nb:builtin|nc:class-name selector|nf:function function-variable function-name",
    "nt:tag key property table|na:attr-name|nv:variable|no:constant|nd:decorator annotation|ni:entity|nl:label",
    "nn:namespace section|gi:inserted|gd:deleted|gu:coord|gh:title|gs:bold|ge:italic|go:output|gp:shell-symbol",
    ":interpolation script style language-javascript language-css parameter literal-property bash",
  ].join("|"),
);

const SCRIPTS = table("s2:string|mi:number|nx:function function-variable class-name constant|kc:boolean");

/** Where a Chroma lexer is of another mind. */
const CLASSES_BY_GRAMMAR: Readonly<Record<string, ReadonlyMap<string, string>>> = {
  bash: table("s2:string|nb:builtin boolean|nv:assign-left environment|:function punctuation parameter"),
  css: table("k:property|nb:function|nt:selector|s2:string|c:comment"),
  go: table("kt:builtin|mi:number"),
  ini: table("k:section section-name|na:key|s:value|o:punctuation"),
  javascript: SCRIPTS,
  json: table("s2:string|mi:number|p:operator"),
  jsx: SCRIPTS,
  latex: table("k:function|c:comment|nb:punctuation|:headline url"),
  markdown: table("k:list blockquote|sb:code-snippet|:url operator"),
  markup: table("c:comment"),
  python: table("s2:string triple-quoted-string|mi:number"),
  r: table("o:ellipsis percent-operator"),
  sql: table("s2:string|mi:number|k:function"),
  toml: table("nx:key table|s2:string|mi:number|c:comment"),
  tsx: SCRIPTS,
  typescript: SCRIPTS,
  yaml: table("c:comment|s2:string|sd:scalar"),
};

/** Keywords that Chroma tells apart, and that several styles colour differently. */
const KEYWORDS = table(
  "kn:import package from|kd:func var let const type function struct interface|kc:null undefined nil None",
);

/** The class of the words that a grammar leaves as text. */
const PLAIN_CLASSES = table(
  "nx:go javascript jsx typescript tsx php|n:python r c cpp java rust ruby csharp sql|l:yaml",
);

export const plainClassOf = (grammar: string): string => PLAIN_CLASSES.get(grammar) ?? "";

/** Chroma tells strings and comments apart by how they open. */
export function byOpening(kind: string, text: string): string {
  if (kind === "s2" && text.startsWith("'")) return "s1";
  return kind === "c1" && text.startsWith("/*") ? "cm" : kind;
}

/** A token of no known type takes the class of the one around it. */
export function classOf(
  grammar: string,
  type: string,
  alias: string | string[] | undefined,
  text: string,
  outer: string,
) {
  if (type === "punctuation" && outer === "s") return text === "=" ? "o" : outer;
  if (grammar === "markdown" && type === "punctuation" && outer) return outer;
  if (outer === "cp" || outer === "sr") return outer;
  if (type === "keyword") return KEYWORDS.get(text) ?? "k";
  const find = (name: string) => CLASSES_BY_GRAMMAR[grammar]?.get(name) ?? CLASSES.get(name);
  return (
    find(type) ??
    [alias ?? []]
      .flat()
      .map(find)
      .find((kind) => kind !== undefined) ??
    outer
  );
}

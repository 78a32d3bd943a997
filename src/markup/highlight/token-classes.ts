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

/** Keywords that Chroma tells apart, and that several styles colour differently. */
const KEYWORDS = table(
  "kn:import package from|kd:func var let const type function struct interface|kc:null undefined nil None",
);

/** Chroma tells comments apart by how they open. */
export const byOpening = (kind: string, text: string): string => (kind === "c1" && text.startsWith("/*") ? "cm" : kind);

/** A token of no known type takes the class of the one around it. */
export function classOf(type: string, alias: string | string[] | undefined, text: string, outer: string): string {
  if (type === "punctuation" && outer === "s") return text === "=" ? "o" : outer;
  if (outer === "cp" || outer === "sr") return outer;
  if (type === "keyword") return KEYWORDS.get(text) ?? "k";
  const kinds = [type, alias ?? []].flat().map((name) => CLASSES.get(name));
  return kinds.find((kind) => kind !== undefined) ?? outer;
}

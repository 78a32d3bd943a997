/** Where in an HTML document the output stands, as html/template tells places apart. */
export interface Place {
  readonly state: State;
  /** What ends the attribute value that we are in. */
  readonly quote: "" | '"' | "'" | "space";
  /** The element whose tag or raw text we are in, if its content or its attributes are special. */
  readonly element: "" | "script" | "style" | "textarea" | "title" | "meta";
  /** The language of the attribute whose value comes next. */
  readonly attribute: AttributeKind;
  readonly urlPart: "start" | "path" | "query" | "unknown";
  /** What a slash would mean in a script. */
  readonly slash: "regexp" | "division" | "unknown";
  /** The open brackets of template literals: `$` for each `${`, and `{` for each brace inside one. */
  readonly braces: string;
}

export type AttributeKind = "plain" | "url" | "srcset" | "js" | "css" | "scriptType" | "metaContent";

export type State =
  | "text"
  | "rcdata"
  | "comment"
  | "tag"
  | "attributeName"
  | "afterName"
  | "beforeValue"
  | "attribute"
  | "url"
  | "srcset"
  | "metaContent"
  | "metaUrl"
  | "js"
  | "jsDouble"
  | "jsSingle"
  | "jsTemplate"
  | "jsRegexp"
  | "jsBlockComment"
  | "jsLineComment"
  | "css"
  | "cssDouble"
  | "cssSingle"
  | "cssUrl"
  | "cssUrlDouble"
  | "cssUrlSingle"
  | "cssBlockComment"
  | "cssLineComment";

export const inText: Place = {
  state: "text",
  quote: "",
  element: "",
  attribute: "plain",
  urlPart: "start",
  slash: "regexp",
  braces: "",
};

export const isComment = (state: State): boolean => state === "comment" || state.endsWith("Comment");

export const isScriptLiteral = (state: State): boolean =>
  state === "jsDouble" || state === "jsSingle" || state === "jsTemplate" || state === "jsRegexp";

export const placeKey = (place: Place): string =>
  [place.state, place.quote, place.element, place.attribute, place.urlPart, place.slash, place.braces].join();

export const valueState = (kind: AttributeKind): State =>
  kind === "plain" || kind === "scriptType" ? "attribute" : kind;

/** Where a value written here lands: `<a href=` is before a value, but what follows is in one. */
export function nudge(place: Place): Place {
  switch (place.state) {
    case "tag":
      return { ...place, state: "attributeName" };
    case "afterName":
      return { ...place, state: "attributeName", attribute: "plain" };
    case "beforeValue":
      return { ...place, state: valueState(place.attribute), quote: "space", attribute: "plain" };
    default:
      return place;
  }
}

function joinAsTheyAre(a: Place, b: Place): Place | undefined {
  const key = placeKey(b);
  if (placeKey(a) === key) return a;
  if (placeKey({ ...a, urlPart: b.urlPart }) === key) return { ...a, urlPart: "unknown" };
  if (placeKey({ ...a, slash: b.slash }) === key) return { ...a, slash: "unknown" };
  return undefined;
}

/** The place after two branches, if they agree well enough. */
export function join(a: Place, b: Place): Place | undefined {
  return a === b ? a : (joinAsTheyAre(a, b) ?? joinAsTheyAre(nudge(a), nudge(b)));
}

export function describePlace({ state, quote }: Place): string {
  if (quote) return "an attribute value";
  if (isComment(state)) return "a comment";
  if (isScriptLiteral(state)) return "a string or regular expression in a script";
  if (state === "js") return "a script";
  if (state.startsWith("css")) return "a style sheet";
  if (state === "rcdata") return "a title or text area";
  return state === "text" ? "text" : "a tag";
}

const urlAttributes =
  /^(?:action|archive|background|cite|classid|codebase|data|formaction|href|icon|longdesc|manifest|poster|profile|usemap|xmlns)$|src|uri|url/;

/** The language of an attribute's value, by its name in lower case. */
export function attributeKind(fullName: string): AttributeKind {
  if (fullName.startsWith("xmlns:")) return "url";
  const name = fullName.slice(fullName.startsWith("data-") ? 5 : fullName.indexOf(":") + 1);
  if (name === "style") return "css";
  if (name === "srcset") return "srcset";
  if (name === "srcdoc" || name === "srclang") return "plain";
  if (name.startsWith("on")) return "js";
  return urlAttributes.test(name) ? "url" : "plain";
}

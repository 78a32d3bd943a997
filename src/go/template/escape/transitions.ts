import { attributeKind, inText, type Place, type State, valueState } from "./place.ts";

// The states and transitions are those of Go's html/template. Its licence is in the notices.

/** The next place, how much text leads to it, and how much of that is the token that opens it. */
export type Step = readonly [place: Place, length: number, opener?: number];

const moved = (place: Place, state: State): Place => ({ ...place, state });
const skipSpace = (text: string): number => text.search(/[^ \t\n\f\r]|$/);

function until(end: RegExp, text: string, place: Place, next: Place): Step {
  const match = end.exec(text);
  return match ? [next, match.index + match[0].length] : [place, text.length];
}

const specialElements = ["script", "style", "textarea", "title", "meta"] as const;

function inPlainText(place: Place, text: string): Step {
  const match = /<!--|<(\/?)([a-z](?:[:-]?[a-z\d])*)/i.exec(text);
  if (!match) return [place, text.length];
  const [token, closing, tag] = match;
  const end = match.index + token.length;
  if (!tag) return [moved(inText, "comment"), end, token.length];
  const name = closing ? "" : tag.toLowerCase();
  const element = specialElements.find((special) => special === name) ?? "";
  return [{ ...inText, state: "tag", element }, end, token.length];
}

const contentStates = { script: "js", style: "css", textarea: "rcdata", title: "rcdata" } as const;

function attributeNameLength(text: string): number {
  const end = text.search(/[ \t\n\f\r=>'"<]|$/);
  if (/['"<]/.test(text.charAt(end))) {
    throw new Error(
      `${text[end]} in an attribute name, at ${JSON.stringify(text.slice(0, 32))}; check the tag's quotes`,
    );
  }
  return end;
}

function inTag(place: Place, text: string): Step {
  const start = skipSpace(text);
  const { element } = place;
  if (start === text.length) return [place, start];
  if (text[start] === ">") {
    const holdsHtml = element === "" || element === "meta";
    return [holdsHtml ? inText : { ...inText, state: contentStates[element], element }, start + 1];
  }
  const end = start + attributeNameLength(text.slice(start));
  if (end === start) throw new Error(`expected an attribute name, at ${JSON.stringify(text.slice(start, start + 32))}`);
  const name = text.slice(start, end).toLowerCase();
  let attribute = attributeKind(name);
  if (element === "script" && name === "type") attribute = "scriptType";
  if (element === "meta" && name === "content") attribute = "metaContent";
  return [{ ...inText, state: end === text.length ? "attributeName" : "afterName", element, attribute }, end];
}

function aroundEquals(place: Place, text: string): Step {
  const at = skipSpace(text);
  const char = text[at];
  if (char === undefined) return [place, at];
  if (place.state === "afterName") {
    return char === "=" ? [moved(place, "beforeValue"), at + 1] : [moved(place, "tag"), at];
  }
  const quote = char === '"' || char === "'" ? char : "space";
  return [{ ...place, state: valueState(place.attribute), quote }, quote === "space" ? at : at + 1];
}

function afterUrlText(place: Place, text: string): Place {
  if (/[#?]/.test(text)) return { ...place, urlPart: "query" };
  return place.urlPart === "start" && skipSpace(text) < text.length ? { ...place, urlPart: "path" } : place;
}

const beforeRegexp =
  /(?:[,<>=*%&|^?!~([:;{}]|(?<!\d)\.|(?<![\w$])(?:break|case|continue|delete|do|else|finally|in|instanceof|return|throw|try|typeof|void))$/;

/** Whether a slash after this code would divide, judged by its last token. */
function slashAfter(code: string, earlier: Place["slash"]): Place["slash"] {
  const tail = code.trimEnd().slice(-16);
  if (tail === "") return earlier;
  // `x++ / 2` divides, while `x + /a/` does not.
  const signs = /\++$|-+$/.exec(tail);
  if (signs) return signs[0].length % 2 === 1 ? "regexp" : "division";
  return beforeRegexp.test(tail) ? "regexp" : "division";
}

const scriptLiterals: Record<string, State> = { '"': "jsDouble", "'": "jsSingle", "`": "jsTemplate" };

function inScript(before: Place, text: string): Step {
  const match = /\/[/*]|<!--|-->|#!|["'`/{}<#-]/.exec(text);
  const place = { ...before, slash: slashAfter(text.slice(0, match?.index), before.slash) };
  if (!match) return [place, text.length];
  const [token] = match;
  const end = match.index + token.length;
  const literal = scriptLiterals[token];
  const { braces } = place;
  if (literal) return [{ ...place, state: literal, slash: "regexp" }, end];
  if (token.length > 1) return [moved(place, token === "/*" ? "jsBlockComment" : "jsLineComment"), end, token.length];
  if (token === "/") {
    if (place.slash === "unknown")
      throw new Error("a / here could divide or start a regular expression; add parentheses");
    return [place.slash === "regexp" ? moved(place, "jsRegexp") : { ...place, slash: "regexp" }, end];
  }
  if (braces && token === "{") return [{ ...place, braces: `${braces}{` }, end];
  if (braces && token === "}") {
    return [{ ...place, state: braces.endsWith("$") ? "jsTemplate" : "js", braces: braces.slice(0, -1) }, end];
  }
  return [place, end];
}

function inScriptLiteral(place: Place, text: string, closer: string): Step {
  let inClass = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === "\\") {
      if (++at === text.length)
        throw new Error("a backslash in a script string comes right before an action; double it");
    } else if (closer === "/" && (char === "[" || char === "]")) inClass = char === "[";
    else if (closer === "`" && text.startsWith("${", at)) {
      return [{ ...place, state: "js", braces: `${place.braces}$` }, at + 2];
    } else if (char === closer && !inClass) {
      if (closer === "/" && text.slice(Math.max(at - 1, 0), at + 7).toLowerCase() === "</script") continue;
      return [closer === "`" ? moved(place, "js") : { ...place, state: "js", slash: "division" }, at + 1];
    }
  }
  if (inClass) throw new Error("an action is inside [ ] of a script's regular expression; move it out");
  return [place, text.length];
}

const styleOpeners: Record<string, State> = {
  "//": "cssLineComment",
  "/*": "cssBlockComment",
  '"': "cssDouble",
  "'": "cssSingle",
};

function inStyle(place: Place, text: string): Step {
  const match = /(?<![\w\u0080-\uffff-])url[ \t\n\f\r]*\([ \t\n\f\r]*(["']?)|\/[/*]|["']/i.exec(text);
  if (!match) return [place, text.length];
  const [token, quote] = match;
  const state = styleOpeners[token] ?? (quote === '"' ? "cssUrlDouble" : quote ? "cssUrlSingle" : "cssUrl");
  return [moved(place, state), match.index + token.length, token.length];
}

export function decodeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})(?:\r\n|[ \t\n\f\r])?|(.)|$)/gis, (_, hex?: string, char: string = "") =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : char,
  );
}

/** Any CSS string may turn out to be a URL, so its parts are tracked as a URL's are. */
function inStyleString(place: Place, text: string, closers: string): Step {
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (closers.includes(text.charAt(at))) return [moved(place, "css"), at + 1];
  }
  return [afterUrlText(place, decodeCss(text)), text.length];
}

/** Reads text up to the first change of place. */
export function advance(place: Place, text: string): Step {
  switch (place.state) {
    case "text":
      return inPlainText(place, text);
    case "rcdata":
    case "attribute":
      return [place, text.length];
    case "comment":
      return until(/-->/, text, place, inText);
    case "tag":
      return inTag(place, text);
    case "attributeName": {
      const length = attributeNameLength(text);
      return [length === text.length ? place : moved(place, "afterName"), length];
    }
    case "afterName":
    case "beforeValue":
      return aroundEquals(place, text);
    case "url":
    case "srcset":
      return [afterUrlText(place, text), text.length];
    case "metaContent":
      return until(/url[ \t\n\f\r]*=/i, text, place, moved(place, "metaUrl"));
    case "metaUrl":
      return until(/;/, text, place, moved(place, "metaContent"));
    case "js":
      return inScript(place, text);
    case "jsDouble":
      return inScriptLiteral(place, text, '"');
    case "jsSingle":
      return inScriptLiteral(place, text, "'");
    case "jsTemplate":
      return inScriptLiteral(place, text, "`");
    case "jsRegexp":
      return inScriptLiteral(place, text, "/");
    case "jsBlockComment":
      return until(/\*\//, text, place, moved(place, "js"));
    case "jsLineComment":
      return until(/(?=[\n\r\u2028\u2029])/, text, place, moved(place, "js"));
    case "css":
      return inStyle(place, text);
    case "cssDouble":
    case "cssUrlDouble":
      return inStyleString(place, text, '"');
    case "cssSingle":
    case "cssUrlSingle":
      return inStyleString(place, text, "'");
    case "cssUrl":
      return inStyleString(place, text, "\t\n\f\r )");
    case "cssBlockComment":
      return until(/\*\//, text, place, moved(place, "css"));
    case "cssLineComment":
      return until(/(?=[\n\f\r])/, text, place, moved(place, "css"));
  }
}

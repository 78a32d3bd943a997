import { toText } from "../go/values/cast.ts";
import { Safe } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

export const safeFunctions = namespace("safe", {
  "CSS safeCSS": (_, text) => new Safe("CSS", toText(text)),
  "HTML safeHTML": (_, text) => new Safe("HTML", toText(text)),
  "HTMLAttr safeHTMLAttr": (_, text) => new Safe("HTMLAttr", toText(text)),
  "JS safeJS": (_, text) => new Safe("JS", toText(text)),
  "JSStr safeJSStr": (_, text) => new Safe("JSStr", toText(text)),
  "URL safeURL": (_, text) => new Safe("URL", toText(text)),
});

import { absURL, relURL, urlize } from "../../config/urls.ts";
import { toText, toTextList } from "../../go/values/cast.ts";
import { readMember } from "../../go/values/member.ts";
import { GoObject, isDictionary, type Value } from "../../go/values/value.ts";
import { anchorize } from "../../markup/markdown/index.ts";
import { percentDecode, percentEncode } from "../../support/percent-encoding.ts";
import { namespace } from "../namespace.ts";
import { Url } from "./url.ts";

function link(method: "Ref" | "RelRef", page: Value, target: Value): Value {
  if (!(page instanceof GoObject && method in page)) throw new Error("the first argument must be a page");
  if (isDictionary(target)) return readMember(page, method, [target]);
  const [path = "", outputFormat = ""] = toTextList(target);
  return readMember(page, method, [new Map(Object.entries({ path, outputFormat }))]);
}

export const urlFunctions = namespace("urls", {
  "AbsURL absURL": ({ config }, url) => absURL(config, toText(url)),
  "AbsLangURL absLangURL": ({ config }, url) => absURL(config, toText(url), true),
  "RelURL relURL": ({ config }, url) => relURL(config, toText(url)),
  "RelLangURL relLangURL": ({ config }, url) => relURL(config, toText(url), true),
  "URLize urlize": ({ config }, text) => urlize(config, toText(text)),
  "Anchorize anchorize": ({ config }, text) => anchorize(toText(text), config.markup.goldmark.parser.autoIDType),
  "Ref ref": (_, page, target) => link("Ref", page, target),
  "RelRef relref": (_, page, target) => link("RelRef", page, target),
  Parse: (_, url) => new Url(toText(url)),
  JoinPath: (_, ...elements) => {
    const [base, ...rest] = elements.flatMap(toTextList);
    if (base === undefined) return "";
    return base === "" && rest.length === 0 ? "/" : new Url(base).JoinPath(...rest).String();
  },
  PathEscape: (_, text) => toText(text).replace(/[^\w.~$&+:=@-]+/g, percentEncode),
  PathUnescape: (_, text) => percentDecode(toText(text)),
});

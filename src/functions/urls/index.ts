import type { SiteConfig } from "../../config/types.ts";
import { absURL, relURL, urlize } from "../../config/urls.ts";
import { toText, toTextList } from "../../go/values/cast.ts";
import { readMember } from "../../go/values/member.ts";
import { GoObject, isDictionary, type Value } from "../../go/values/value.ts";
import { anchorize } from "../../markup/markdown/index.ts";
import { memoizeRecent } from "../../support/memo.ts";
import { percentDecode, percentEncode } from "../../support/percent-encoding.ts";
import type { FunctionContext } from "../context.ts";
import { namespace } from "../namespace.ts";
import { Url } from "./url.ts";

function link(method: "Ref" | "RelRef", page: Value, target: Value): Value {
  if (!(page instanceof GoObject && method in page)) throw new Error("the first argument must be a page");
  if (isDictionary(target)) return readMember(page, method, [target]);
  const [path = "", outputFormat = ""] = toTextList(target);
  return readMember(page, method, [new Map(Object.entries({ path, outputFormat }))]);
}

/** Themes pass the same few paths through these on every page. */
function linking(convert: typeof absURL, withLanguage: boolean) {
  const converted = memoizeRecent((config: SiteConfig, url) => convert(config, url, withLanguage));
  return ({ config }: FunctionContext, url: Value) => converted(config, toText(url));
}

export const urlFunctions = namespace("urls", {
  "AbsURL absURL": linking(absURL, false),
  "AbsLangURL absLangURL": linking(absURL, true),
  "RelURL relURL": linking(relURL, false),
  "RelLangURL relLangURL": linking(relURL, true),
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

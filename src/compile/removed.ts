import { removedFunctionAdvice } from "../functions/removed.ts";
import type { NameUse } from "../go/template/index.ts";
import { removedAdvice } from "../objects/removed.ts";

/** By receiver and name. A name alone is one that nothing else is likely to have. */
const REMOVED_MEMBERS = new Map([
  ["Site.Author", ".Site.Params.author"],
  ["Site.Authors", ".Site.Params.authors"],
  ["Site.Social", ".Site.Params"],
  ["Site.DisqusShortname", ".Site.Config.Services.Disqus.Shortname"],
  ["Site.GoogleAnalytics", ".Site.Config.Services.GoogleAnalytics.ID"],
  ["Site.IsMultiLingual", "hugo.IsMultilingual"],
  ["Site.IsServer", "hugo.IsServer"],
  ["Site.LastChange", ".Site.Lastmod"],
  ["Sites.First", "hugo.Sites.Default"],
  ["Language.Get", ".Site.Params"],
  ["File.Extension", ".File.Ext"],
  ["File.Lang", ".Language.Name"],
  ["Paginator.PageSize", ".Paginator.PagerSize"],
  ["Privacy.Twitter", ".Site.Config.Privacy.X"],
  ["Services.Twitter", ".Site.Config.Services.X"],
  ["Services.Instagram", "a site parameter"],
  ["GoogleAnalytics.AnonymizeIP", "nothing, since Google Analytics 4 has no such option"],
  ["GoogleAnalytics.UseSessionStorage", "nothing, since Google Analytics 4 has no such option"],
  ["RSSLink", '(.OutputFormats.Get "rss").Permalink'],
  ["NextPage", ".Next"],
  ["PrevPage", ".Prev"],
  ["GetParam", ".Param"],
]);

/** What to tell the author of a template that uses something which today's Hugo no longer has. */
export function adviceOn({ kind, name, receiver = "" }: NameUse): string | undefined {
  const owner = receiver.charAt(0).toUpperCase() + receiver.slice(1);
  if (kind === "function") {
    const replacement = removedFunctionAdvice.get(name);
    return replacement && removedAdvice(name, replacement);
  }
  if (owner === "Params" || receiver === "hugo") return undefined;
  const replacement = REMOVED_MEMBERS.get(`${owner}.${name}`) ?? REMOVED_MEMBERS.get(name);
  const spelled = REMOVED_MEMBERS.has(name) ? name : `${owner}.${name}`;
  return replacement && removedAdvice(`.${spelled}`, replacement);
}

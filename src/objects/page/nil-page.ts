import { Resources } from "../../assets/index.ts";
import { Time } from "../../go/time/time.ts";
import { GoObject, Params, type Value } from "../../go/values/value.ts";
import { Pages } from "../lists/pages.ts";
import type { Project } from "../project.ts";
import { Page } from "./page.ts";

const ZEROS: [members: RegExp, zero: (project: Project) => Value][] = [
  [/^(Is|Has)[A-Z]|^(Draft|Eq|InSection|Truncated)$/, () => false],
  [/Count$|^(Len|ReadingTime|Weight)$/, () => 0],
  [/Date$|^Lastmod$/, () => Time.zero],
  [/Pages|Translations$|^(Ancestors|GetTerms|Sections)$/, (project) => new Pages(project, [])],
  [/^Params$/, () => new Params()],
  [/^Resources$/, () => new Resources([])],
  [/[lL]ink$|Title$|Content$|^(Description|Kind|Lang|Layout|Name|Path|Plain|Section|Slug|Summary|Type)$/, () => ""],
];

/** What `GetPage` gives where there is no page. It is false in a condition, but it is not nil, and has every method. */
class NilPage extends GoObject {
  get typeName(): string {
    return "*page.nopPage";
  }

  override toJson(): Value {
    return null;
  }

  IsZero(): boolean {
    return true;
  }

  String(): string {
    return "nopPage";
  }
}

export function nilPage(project: Project): GoObject {
  const page = new NilPage();
  const names = [Page.prototype, Object.getPrototypeOf(Page.prototype)].flatMap(Object.getOwnPropertyNames);
  const methods = names
    .filter((name) => /^[A-Z]/.test(name) && !(name in page))
    .map((name) => [name, () => ZEROS.find(([members]) => members.test(name))?.[1](project) ?? null]);
  return Object.assign(page, Object.fromEntries(methods));
}

import type { OutputFormat } from "../config/types.ts";
import { joinPath } from "../site/catalog/logical-path.ts";
import type { Page } from "../site/page.ts";
import { aliasesOf, aliasFile, hostFolder, sitePrefix } from "../site/targets.ts";
import { layoutOf } from "./pass/layout-query.ts";
import { type OutputRoute, renderedFormats } from "./routes.ts";
import type { Stage } from "./stage.ts";

/** Every redirect that front matter or the default site's folders asks for, by the file that Hugo would write. */
export function aliasRoutes(stage: Stage): ReadonlyMap<string, OutputRoute> {
  stage.aliases ??= findAliases(stage);
  return stage.aliases;
}

function findAliases({ project, templates }: Stage): Map<string, OutputRoute> {
  const { structure } = project;
  const aliases = new Map<string, OutputRoute>();
  const add = (page: Page, pathsFor: (format: OutputFormat) => string[]) => {
    for (const format of renderedFormats(page.entry, page.site).filter(({ isHTML }) => isHTML)) {
      for (const path of pathsFor(format)) aliases.set(aliasFile(path, format), { page, format });
    }
  };
  const moved = structure.index("aliased", () =>
    [...structure.entries.keys()].filter((id) => structure.entry(id).more.aliases),
  );
  for (const page of moved.map((id) => project.page(id))) {
    const { config } = page.site;
    add(page, (format) =>
      format.permalinkable && !config.disableAliases ? aliasesOf(page.entry, config, format) : [],
    );
  }
  const home = project.defaultSite.Home();
  add(home, (format) => (layoutOf(templates, home, format) ? defaultSiteAliases(home, format) : []));
  return aliases;
}

/** The folders above the default site lead to it, and so does its language's folder if it is not in that. */
function defaultSiteAliases({ site: { config } }: Page, format: OutputFormat): string[] {
  if (config.disableDefaultLanguageRedirect || (format.path === "" && format.name !== "html")) return [];
  const prefix = sitePrefix(config);
  const parts = prefix.split("/");
  const above = parts.slice(1).map((_, depth) => parts.slice(0, depth + 1).join("/"));
  const isLanguageLeftOut = config.isMultilingual && !config.isMultihost && config.languagePrefix === "";
  const paths =
    format.path !== ""
      ? above.slice(0, 1).map(() => format.path)
      : [...above, ...(isLanguageLeftOut ? [`${prefix}/${config.language.key}`] : [])];
  return paths.map((path) => joinPath(hostFolder(config), path));
}

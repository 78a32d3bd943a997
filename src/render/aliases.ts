import type { OutputFormat } from "../config/types.ts";
import { joinPath } from "../site/catalog/logical-path.ts";
import type { Page } from "../site/page.ts";
import { aliasesOf, aliasFile } from "../site/targets.ts";
import { layoutOf } from "./pass/layout-query.ts";
import { type OutputRoute, renderedFormats } from "./routes.ts";
import type { Stage } from "./stage.ts";

/** Every redirect that front matter or a language's folder asks for, by the file that Hugo would write. */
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
  add(home, (format) => (layoutOf(templates, home, format) ? defaultLanguageAliases(home, format) : []));
  return aliases;
}

/** The root leads to the default language's folder, or that folder to the root. */
function defaultLanguageAliases({ site: { config } }: Page, format: OutputFormat): string[] {
  if (config.disableDefaultLanguageRedirect || config.isMultihost) return [];
  if (config.defaultContentLanguageInSubdir)
    return format.path !== "" || format.name === "html" ? [joinPath(format.path)] : [];
  return config.isMultilingual && format.name === "html" ? [`/${config.language.key}`] : [];
}

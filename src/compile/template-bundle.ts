import type { MadeBlob } from "../catalog/entry.ts";
import type { MountedFile } from "../config/mounts.ts";
import { decodeData, formatOf } from "../data/data.ts";
import { toStored } from "../data/stored.ts";
import { checkTextSize, decodeFile } from "../data/text.ts";
import { functions } from "../functions/index.ts";
import { neededTables } from "../functions/translator.ts";
import { checkFunctions, isBlank, parse, usedNames } from "../go/template/index.ts";
import type { Files } from "../passes/needs.ts";
import { builtinLayouts } from "../render/builtin.generated.ts";
import type { Settings } from "../render/engine-caches.ts";
import { digest } from "../render/manifest.ts";
import type { TemplateBundle } from "../render/templates.ts";
import type { FileEntry } from "../storage/types.ts";
import { pending } from "../support/error.ts";
import type { Compilation } from "./compilation.ts";
import { adviceOn } from "./removed.ts";

export interface BundledTemplates {
  /** A hash of the files that it was made from. */
  readonly sourceId: string;
  readonly blob: MadeBlob;
  readonly usesRelated: boolean;
  /** In lower case, with the built-in ones. */
  readonly shortcodes: readonly string[];
}

const SHORTCODE = /(?:^|\/)_?shortcodes\/([^.]+)/;
const CONTENT_TEMPLATE = /(?:^|\/)(?:_?shortcodes|_markup)\//;
const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1).replace(/\.[^.]*$/, "");

/** Parses and checks every template, and gathers them with the translations. */
export async function bundleTemplates(
  compilation: Compilation,
  { config, mounts }: Settings,
  added: readonly FileEntry[],
  previous: BundledTemplates | undefined,
): Promise<BundledTemplates> {
  const { layouts, tables } = await compilation.withFiles(added, (files) => {
    const all = mounts.view(files, "i18n").layers("");
    const names = all.map(({ path }) => baseName(path));
    const needed = config.sites.flatMap((site) => neededTables(names, site, config.defaultSite.language.locale));
    const layouts = mounts
      .view(files, "layouts")
      .layers("")
      .filter(({ path }) => !/(^|\/)[.#][^/]*$|~$/.test(path));
    return { layouts, tables: all.filter(({ path }) => needed.includes(baseName(path))) };
  });
  const sourceId = digest(
    [...layouts, ...tables].map(({ entry, ...place }) => [place, entry.path, entry.id]),
    [...config.defaultSite.outputFormats.keys()],
  );
  if (previous?.sourceId === sourceId) return previous;

  const texts = await compilation.withFiles(added, (files) =>
    readAll(files, [...layouts, ...tables], compilation.warn),
  );
  const sources = layouts.map(({ path, module, matrix, entry }) => ({
    path,
    priority: module,
    matrix,
    source: { file: entry.path, text: texts.get(entry.path) ?? "" },
  }));
  const { defines, members } = inspect(compilation, sources);
  const translations = tables.flatMap(({ path, entry }) => {
    const format = formatOf(path);
    return format
      ? [
          {
            name: baseName(path),
            file: entry.path,
            data: toStored(decodeData(texts.get(entry.path) ?? "", format, entry.path)),
          },
        ]
      : [];
  });
  const inContent = sources.filter(({ path }) => CONTENT_TEMPLATE.test(path));
  const namesFormat = (part: string) =>
    part !== "html" && config.defaultSite.outputFormats.has(part.replace(/^_outputformat_(.*)_$/, "$1"));
  const bundle: TemplateBundle = {
    version: 1,
    layouts: sources,
    defines,
    translations,
    contentSetsState: inContent.some(({ source }) => /\.(Store|Scratch)\b/.test(source.text)),
    includesPages: sources.some(({ source }) => source.text.includes("RenderShortcodes")),
    contentVariesByFormat: inContent.some(
      ({ path }) => !path.endsWith(".html") || path.toLowerCase().split(".").slice(1).some(namesFormat),
    ),
  };
  const paths = [...sources.map(({ path }) => path), ...Object.keys(builtinLayouts)];
  return {
    sourceId,
    blob: compilation.write(JSON.stringify(bundle)),
    usesRelated: [...members].some((name) => name.startsWith("Related")),
    shortcodes: [...new Set(paths.flatMap((path) => SHORTCODE.exec(path.toLowerCase())?.[1] ?? []))].sort(),
  };
}

function readAll(files: Files, mounted: MountedFile[], warn: Compilation["warn"]): Map<string, string> {
  for (const { entry } of mounted) checkTextSize(entry.path, entry.ref[2]);
  const read = mounted.map(({ entry }) => [entry, files.want(entry)] as const);
  if (read.some(([, bytes]) => !bytes)) throw pending;
  return new Map(read.map(([entry, bytes]) => [entry.path, decodeFile(bytes as Uint8Array, entry.path, warn)]));
}

function inspect({ warn }: Compilation, layouts: TemplateBundle["layouts"]) {
  const defines = new Map<string, number>();
  const members = new Set<string>();
  const seen = new Set<string>();
  for (const [position, { path, source, matrix }] of layouts.entries()) {
    // A theme's file that the site overrides is never run, so it may well be one that no longer parses.
    const name = `${path.replace(/^(partials|shortcodes)\//, "_$1/")} ${JSON.stringify(matrix)}`;
    if (seen.has(name)) continue;
    seen.add(name);
    const parsed = parse(source.text, source.file);
    checkFunctions(parsed, functions);
    const sharesDefines =
      CONTENT_TEMPLATE.test(path) ||
      /^_?partials\//.test(path) ||
      !(parsed.startsWithDefine || path.includes("baseof"));
    for (const [defined, tree] of parsed.defines) {
      if (
        (sharesDefines || /^_?partials\//.test(defined)) &&
        !defines.has(defined) &&
        (!isBlank(tree) || defined.includes("partials/"))
      )
        defines.set(defined, position);
    }
    for (const use of usedNames(parsed)) {
      const advice = adviceOn(use);
      if (advice) warn(advice, use.position());
      if (use.kind === "field") members.add(use.name);
    }
  }
  return { defines: Object.fromEntries(defines), members };
}

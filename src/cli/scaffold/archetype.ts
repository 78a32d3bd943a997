import { posix } from "node:path";
import type { Mount, SiteConfig } from "../../config/types.ts";
import type { FunctionContext } from "../../functions/context.ts";
import { functions } from "../../functions/index.ts";
import { Program, parse, TemplateState } from "../../go/template/index.ts";
import { Time } from "../../go/time/time.ts";
import { namedZone, offsetZone } from "../../go/time/zone.ts";
import type { Value } from "../../go/values/value.ts";
import type { Files, Needs } from "../../passes/needs.ts";
import { SiteError } from "../../support/error.ts";

export interface Surroundings {
  readonly config: SiteConfig;
  readonly files: Files;
  readonly mounts: readonly Mount[];
  readonly needs: Needs;
  readonly now: Time;
}

/** In the site's time zone, or else in this machine's. */
export function timeFor({ timeZone }: SiteConfig, date: Date): Time {
  return Time.at(date.getTime(), timeZone ? namedZone(timeZone) : offsetZone(-60 * date.getTimezoneOffset()));
}

export const timestamp = (time: Time): string => time.Format("2006-01-02T15:04:05Z07:00");

const fields = (members: Record<string, Value>): Value => new Map(Object.entries(members));

const unavailable = (what: string) => (): never => {
  throw new SiteError(`an archetype cannot use ${what}; move it to a layout or a shortcode`);
};

function contextFor({ config, files, mounts, needs, now }: Surroundings, site: Value): FunctionContext {
  let count = 0;
  return {
    config,
    files,
    mounts,
    modules: [],
    needs,
    site,
    templateState: new TemplateState(),
    page: null,
    get assets() {
      return unavailable("resources")();
    },
    get hugo() {
      return unavailable("the hugo function")();
    },
    now: () => now,
    random: Math.random,
    count: () => ++count,
    warn: (message) => console.error(message),
    fail(message) {
      throw new SiteError(message);
    },
    translate: unavailable("translations"),
    markdownify: unavailable("markdownify"),
    partial: unavailable("partials"),
    partialCached: unavailable("partials"),
    templateExists: () => false,
    findFunction: (name) => functions.get(name),
  };
}

/** The text of a new content file. `path` is within the content folder. */
export function fillArchetype(
  archetype: { readonly file: string; readonly text: string },
  { path, type }: { readonly path: string; readonly type: string },
  surroundings: Surroundings,
): string {
  const { config, now } = surroundings;
  const { dir, base, name, ext } = posix.parse(path);
  const language = posix.extname(name).slice(1);
  const translationBaseName = config.languageKeys.includes(language) ? posix.parse(name).name : name;
  const contentBaseName = /^_?index$/.test(translationBaseName) ? posix.basename(dir) : translationBaseName;
  const site = fields({ Title: config.title, BaseURL: config.baseURL, Params: config.params });
  const dot = fields({
    Date: timestamp(now),
    Type: type,
    Name: contentBaseName,
    Site: site,
    File: fields({
      Path: path,
      Dir: dir && `${dir}/`,
      Section: dir.split("/")[0] ?? "",
      Ext: ext.slice(1),
      LogicalName: base,
      BaseFileName: name,
      TranslationBaseName: translationBaseName,
      ContentBaseName: contentBaseName,
    }),
  });
  // Shortcodes are for the new page to run, so they pass through the template as text.
  const source = archetype.text.replace(/\{\{(?=[<%])/g, '{{"{{"}}');
  const { root, defines } = parse(source, archetype.file);
  const program = new Program(root, { escape: false, functions, lookup: (name) => defines.get(name) });
  return program.execute(dot, contextFor(surroundings, site)).text;
}

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { decodeData, formatOf } from "../data/data.ts";
import { toParams } from "../data/params.ts";
import { decodeText } from "../data/text.ts";
import { isSettingsFile, type SettingsFile } from "../git/surroundings.ts";
import { SiteError } from "../support/error.ts";

const MAIN_CONFIG = /(^|\/)(hugo|config)\.\w+$/;
const SHOWCASE = /^(themes\/[^/]+)\/(exampleSite|images)$/;
const SOURCE_FOLDER = /^(archetypes|assets|config|content|data|i18n|layouts|static|themes)(\/|$)/;

function namesIn(folder: string, recursive: boolean): string[] {
  try {
    return readdirSync(folder, { recursive, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"));
  } catch {
    return [];
  }
}

/** The configuration of every environment. Loading it later reports what cannot be read here. */
export function configFiles(folder: string): SettingsFile[] {
  const inFolder = namesIn(join(folder, "config"), true).map((name) => `config/${name}`);
  return [...namesIn(folder, false), ...inFolder].flatMap((name) => {
    try {
      return isSettingsFile(name) ? [{ name, text: decodeText(readFileSync(join(folder, name))) }] : [];
    } catch {
      return [];
    }
  });
}

function publishDirOf({ name, text }: SettingsFile): string[] {
  if (!MAIN_CONFIG.test(name) || !/publishdir/i.test(text)) return [];
  try {
    const setting = toParams(decodeData(text, formatOf(name) ?? "toml", name)).get("publishdir");
    const folder = typeof setting === "string" && posix.join(setting, ".");
    return folder && !SOURCE_FOLDER.test(folder) ? [folder] : [];
  } catch (error) {
    if (error instanceof SiteError) return [];
    throw error;
  }
}

/** Tells the folders that lie in a site without being part of it: Hugo's output, and what shows a theme off. */
export function findExtras(root: string, own: readonly SettingsFile[]): (path: string) => boolean {
  const outputs = new Set(own.flatMap(publishDirOf));
  return (path) => {
    const [, theme, name] = SHOWCASE.exec(path) ?? [];
    if (!theme) return outputs.has(path);
    const mounted = new RegExp(String.raw`(source|dirs?)\W+${name}\b`, "i");
    const configs = [...own, ...configFiles(join(root, theme))];
    return !configs.some(({ text }) => text.includes(path) || mounted.test(text));
  };
}

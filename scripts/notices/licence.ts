import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Notice {
  readonly title: string;
  readonly about: string;
  readonly text: string;
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string | { readonly type: string };
  readonly author?: string | { readonly name: string };
}

const LICENCE_FILE = /(?:^|[-_.])(?:(?:un)?licen[cs]es?|copying|notices?|ofl)(?:[-_.]|$)/i;
const CODE = /\.(?:[cm]?[jt]s|json|map)$/;
/** Words that tell a licence's terms from a README that only names it. */
const GRANT = /permission is hereby granted|permission to use, copy|redistribution and use in source/i;

const read = (path: string): string => readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim();

function readFiles(folder: string, isWanted: (name: string) => boolean): string[] {
  const files = readdirSync(folder, { withFileTypes: true }).filter((file) => file.isFile() && isWanted(file.name));
  return files
    .map(({ name }) => join(folder, name))
    .sort()
    .map(read);
}

/** The text of a folder's licence and notice files, or "" if it has none. */
export const licenceIn = (folder: string): string =>
  readFiles(folder, (name) => LICENCE_FILE.test(name) && !CODE.test(name)).join("\n\n");

/** The terms of a licence, by its SPDX name, or "" if terms/ does not have them. */
export function standardLicence(name: string): string {
  const path = join(import.meta.dirname, "terms", `${name}.txt`);
  return /^[\w.-]+$/.test(name) && existsSync(path) ? read(path) : "";
}

function licenceInReadme(folder: string): string {
  const sections = readFiles(folder, (name) => /^readme/i.test(name)).flatMap((text) => text.split(/^(?=#)/m));
  return sections.find((section) => GRANT.test(section))?.trim() ?? "";
}

/** A package's own licence text. Failing that, the standard terms of the licence that its package.json names. */
export function noticeOfPackage(folder: string): Notice {
  const { name, version, license, author } = JSON.parse(read(join(folder, "package.json"))) as Manifest;
  const declared = (typeof license === "object" ? license.type : license) ?? "";
  const holder = (typeof author === "object" ? author.name : author) ?? `the authors of ${name}`;
  const terms = standardLicence(declared);
  return {
    title: `${name} ${version}${declared && ` (${declared})`}`,
    about: `The npm package ${name}.`,
    text: licenceIn(folder) || licenceInReadme(folder) || (terms && `Copyright (c) ${holder}\n\n${terms}`),
  };
}

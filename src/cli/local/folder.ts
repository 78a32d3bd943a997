import { readdirSync, statSync } from "node:fs";
import { CommandError } from "../command.ts";

const PART_OF_A_SITE = /^(config|content|layouts|static|themes|(hugo|config)\.(toml|ya?ml|json))$/;

/** Any other folder would be uploaded whole, and go live as an empty blog. */
export function checkIsSite(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(`there is no folder ${folder}. Name your site's folder, or start one with "deckle init"`);
  }
  if (readdirSync(folder).some((name) => PART_OF_A_SITE.test(name))) return;
  const which = folder === "." ? "this folder" : folder;
  throw new CommandError(
    `${which} has no hugo.toml and no content. Name your site's folder, or start one with "deckle init"`,
  );
}

import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { CommandError, defineCommand } from "../command.ts";
import { packagePath } from "../package.ts";
import { writeNewFile } from "../scaffold/new-file.ts";
import { WORKFLOWS } from "../scaffold/workflows.ts";

const STARTER = ["hugo.toml", "content"];
const SIGN_OF_A_SITE = /^(content|config|(hugo|config)\.(toml|ya?ml|json))$/;
const HOSTS = [...WORKFLOWS.keys()].join(", ");

function copyStarter(folder: string): void {
  for (const name of STARTER) cpSync(packagePath(name), join(folder, name), { recursive: true });
  const ignore = join(folder, ".gitignore");
  if (!existsSync(ignore)) writeNewFile(ignore, ".deckle/\n.env\nnode_modules/\npublic/\n");
  console.log(`Started a site in ${folder}. See it with: deckle dev ${folder === "." ? "" : folder}`.trim());
}

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    ci: { value: "HOST", help: `Write a workflow that publishes each push, to an existing site too: ${HOSTS}` },
  },
  example: "deckle init my-blog --ci github",
  async run([folder = "."], { ci }) {
    const workflow = ci === undefined ? undefined : WORKFLOWS.get(ci);
    if (ci !== undefined && !workflow) throw new CommandError(`there is no workflow for "${ci}"; choose from ${HOSTS}`);
    const found = existsSync(folder) && readdirSync(folder).find((name) => SIGN_OF_A_SITE.test(name));
    if (!found) copyStarter(folder);
    else if (!workflow) {
      throw new CommandError(
        `${join(folder, found)} exists already. A Hugo site needs no init: run "deckle dev" in it`,
      );
    }
    if (!workflow) return;
    writeNewFile(join(folder, workflow.file), workflow.text);
    console.log(`Wrote ${workflow.file}. It needs Deckle among the dependencies in the site's package.json,`);
    console.log("and the variable DECKLE_URL and the secret DECKLE_TOKEN in the repository's settings.");
  },
});

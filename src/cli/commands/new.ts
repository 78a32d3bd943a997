import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { Mounts } from "../../config/mounts.ts";
import { decodeText } from "../../data/text.ts";
import { writePage } from "../../data/write-page.ts";
import { Time } from "../../go/time/time.ts";
import type { FileEntry } from "../../storage/types.ts";
import { CommandError, defineCommand } from "../command.ts";
import { withConfig } from "../local/config.ts";
import { fillArchetype, type Surroundings, timeFor } from "../scaffold/archetype.ts";
import { writeNewFile } from "../scaffold/new-file.ts";
import { inSite } from "../terminal.ts";

const PLAIN_ARCHETYPE = `---
title: {{ replace .File.ContentBaseName "-" " " | strings.FirstUpper | printf "%q" }}
date: {{ .Date }}
draft: true
---

`;
const CONTENT_FILE = /\.(md|markdown|html)$/;
const EXAMPLE = "deckle new posts/my-first-post.md";

/** By their paths within the content folder. */
type NewFiles = [path: string, contents: string | Uint8Array][];

function note(path: string, text: string, { now }: Surroundings): NewFiles {
  const file = CONTENT_FILE.test(path) ? path : posix.join(path, `${now.Format("2006-01-02-150405")}.md`);
  return [[file, writePage({ date: new Time(now.seconds, 0, now.zone) }, `\n${text}\n`)]];
}

/** Without an extension, `typed` is a bundle if its type has a folder for an archetype, and else a Markdown file. */
function post(typed: string, kind: string | undefined, mounts: Mounts, surroundings: Surroundings): NewFiles {
  const { files } = surroundings;
  const archetypes = mounts.view(files, "archetypes");
  const type = kind ?? (typed.includes("/") ? (typed.split("/")[0] ?? "") : "");
  const fill = (path: string, entry?: FileEntry): NewFiles[number] => {
    const text = entry ? decodeText(files.read(entry)) : PLAIN_ARCHETYPE;
    return [path, fillArchetype({ file: entry?.path ?? "", text }, { path, type }, surroundings)];
  };
  const bundle = type && !CONTENT_FILE.test(typed) ? archetypes.list(type) : [];
  if (bundle.length > 0) {
    return bundle.map(({ path, entry }) => {
      const target = typed + path.slice(type.length);
      return CONTENT_FILE.test(path) ? fill(target, entry) : [target, files.read(entry)];
    });
  }
  const path = CONTENT_FILE.test(typed) ? typed : `${typed}.md`;
  const extension = posix.extname(path);
  const ofType = archetypes.get(type + extension);
  if (kind && !ofType) throw new CommandError(`there is no archetypes/${kind}${extension} in the site or its theme`);
  return [fill(path, ofType ?? archetypes.get(`default${extension}`))];
}

export const command = defineCommand({
  operands: ["[PATH]"],
  flags: {
    note: { value: "TEXT", help: "Write an untitled note, named by the time, in the folder PATH (default: notes)" },
    kind: { value: "NAME", help: "The archetype to use (default: that of PATH's section)" },
    site: { value: "DIR", help: "The site's folder (default: the current one)" },
  },
  example: `${EXAMPLE}\n  deckle new --note "The first swifts are back."`,
  run: ([typed], { site = ".", kind, note: text }) =>
    inSite(site, async () => {
      if (!typed && text === undefined) throw new CommandError(`"deckle new" needs a PATH. For example: ${EXAMPLE}`);
      const path = posix.normalize((typed ?? "notes").replaceAll("\\", "/")).replace(/^\/?(content\/)?|\/$/g, "");
      if (path.split("/").includes("..")) throw new CommandError(`${typed} is outside the content folder`);
      const date = new Date();
      const made = await withConfig(site, ({ project, files, needs, contentFolder }) => {
        const config = project.defaultSite;
        const surroundings = { config, files, mounts: project.mounts, needs, now: timeFor(config, date) };
        const made =
          text === undefined ? post(path, kind, new Mounts(project), surroundings) : note(path, text, surroundings);
        return made.map(([path, contents]) => [join(site, contentFolder, path), contents] as const);
      });
      const taken = made.find(([file]) => existsSync(file));
      if (taken) throw new CommandError(`${taken[0]} exists already; choose another name`);
      for (const [file, contents] of made) {
        writeNewFile(file, contents);
        console.log(file);
      }
    }),
});

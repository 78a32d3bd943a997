import { defineCommand } from "../command.ts";
import { readSiteFlags, SITE_FLAGS } from "../local/flags.ts";
import { checkIsSite } from "../local/folder.ts";
import { readRemote, URL_FLAG } from "../remote/client.ts";
import { publishFolder } from "../remote/publish-client.ts";
import { count, inSite, Progress, printHidden, printWarnings } from "../terminal.ts";

const STAGES = { uploading: "Uploading", compiling: "Indexing" };

export const command = defineCommand({
  operands: ["[DIR]"],
  flags: {
    url: URL_FLAG,
    preview: { value: "NAME", help: "Publish to an unguessable URL that shows drafts, and leave the live site" },
    force: { help: "Publish a site with no pages, or over changes that were made in the editor" },
    ...SITE_FLAGS,
  },
  example: "deckle publish my-blog --url https://blog.example.com",
  run: ([folder = "."], flags) =>
    inSite(folder, async () => {
      checkIsSite(folder);
      const remote = readRemote(flags.url, folder);
      const kept = remote.profile?.variables;
      using progress = new Progress();
      const { release, previewPath, files, sent, removed, warnings, hidden } = await publishFolder(remote, folder, {
        preview: flags.preview,
        force: flags.force,
        ...readSiteFlags({ "base-url": kept?.DECKLE_BASE_URL, ...flags }, kept),
        onProgress: (stage, share) => progress.show(`${STAGES[stage]}: ${Math.round(share * 100)}%`),
      });
      progress.clear();
      printWarnings(warnings);
      const removal = removed > 0 ? `, and removed ${removed}` : "";
      console.log(`Sent ${sent.files} of ${count(files, "file")} (${count(sent.bytes, "byte")})${removal}.`);
      printHidden(hidden);
      console.log(previewPath ? new URL(previewPath, remote.url).href : `Release ${release} is live.`);
    }),
});

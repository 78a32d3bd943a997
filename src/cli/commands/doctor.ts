import { defineCommand } from "../command.ts";
import { readRemote, URL_FLAG } from "../remote/client.ts";
import { examine } from "../remote/doctor.ts";

export const command = defineCommand({
  operands: [],
  flags: { url: URL_FLAG },
  example: "deckle doctor --url https://blog.example.com",
  async run(_, { url }) {
    const remote = readRemote(url);
    const domain = !url && remote.profile?.domain;
    await examine(remote, domain ? `https://${domain}/` : remote.url);
  },
});

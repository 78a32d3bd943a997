import type { Need, Needs } from "../../passes/needs.ts";

const emojiByName: Need<Readonly<Record<string, string>>> = {
  key: "markdown:emoji",
  load: async () => (await import("./emoji-names.ts")).nameToEmoji,
  weigh: () => 0,
};

export function findEmoji(name: string, needs: Needs): string | undefined {
  const table = needs.want(emojiByName);
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** Replaces each of GitHub's names, such as `:smile:`, with its emoji. */
export function emojify(text: string, needs: Needs): string {
  if (!text.includes(":")) return text;
  let output = "";
  let copied = 0;
  for (const { 1: name = "", index } of text.matchAll(/:([\w+-]+)(?=:)/g)) {
    const emoji = index >= copied && findEmoji(name, needs);
    if (!emoji) continue;
    output += text.slice(copied, index) + emoji;
    copied = index + name.length + 2;
  }
  return output + text.slice(copied);
}

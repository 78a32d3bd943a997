import type { CodeToken, Tokenizer } from "./token-classes.ts";

const KEYWORDS =
  "range|if|else|while|with|template|end|true|false|nil|and|call|html|index|js|len|not|or|print|printf|println|urlquery|eq|ne|lt|le|gt|ge|define|block|break|continue|slice";

/** Chroma's class for each thing that an action may hold, in the order in which they are tried. */
const PARTS: readonly (readonly [kind: string, pattern: string])[] = [
  ["cp", String.raw`^\{\{-?|-?\}\}$`],
  ["s", String.raw`"(?:[^"\\]|\\.)*"|\x60[^\x60]*\x60`],
  ["k", String.raw`(?:${KEYWORDS})\b`],
  ["na", String.raw`\$?\.\w*`],
  ["nx", String.raw`\$\w*|\w+`],
  ["o", "[|,=()]|:="],
  ["", String.raw`[\s\S]`],
];

/** Prism has no grammar for Go's templates. This colours their actions, and leaves the text around them to `outer`. */
export function withGoActions(outer: Tokenizer): Tokenizer {
  const parts = new RegExp(PARTS.map(([, pattern]) => `(${pattern})`).join("|"), "g");
  const tokensOf = (action: string): CodeToken[] => {
    if (/^\{\{-? ?\/\*/.test(action)) return [{ kind: "cm", text: action }];
    return [...action.matchAll(parts)].map(([text, ...groups]) => ({
      kind: PARTS[groups.findIndex(Boolean)]?.[0] ?? "",
      text,
    }));
  };
  return (code) => {
    // One character stands for each action, so that a tag or an attribute is still whole around it.
    const actions: string[] = [];
    const masked = code.replace(/\{\{[\s\S]*?(?:\}\}|$)|\uFFFC/g, (action) => {
      actions.push(action);
      return "\uFFFC";
    });
    let next = 0;
    return outer(masked).flatMap(({ kind, text }) =>
      text
        .split(/(\uFFFC)/)
        .filter(Boolean)
        .flatMap((piece) => (piece === "\uFFFC" ? tokensOf(actions[next++] ?? "") : [{ kind, text: piece }])),
    );
  };
}

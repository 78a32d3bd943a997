import type { Functions } from "./context.ts";

/** Gives functions their full names. A key may go on to list aliases: `"Dictionary dict"`. */
export function namespace(prefix: string, members: Functions): Functions {
  return Object.fromEntries(
    Object.entries(members).flatMap(([names, member]) =>
      names.split(" ").map((name, index) => [index === 0 ? `${prefix}.${name}` : name, member]),
    ),
  );
}

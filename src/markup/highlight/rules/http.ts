import { choose, scan } from "../rule.ts";

const MESSAGE = scan(
  [/^([A-Z]+) +(\S+) +(HTTP)(\/)([\d.]+)/, "nf", "nn", "kr", "o", "m"],
  [/^(HTTP)(\/)([\d.]+) +(\d+)(.*)/, "kr", "o", "m", "m", "ne"],
  [/\n\n[\s\S]*/, "g"],
  [/^([^\s:]+)(:)(.*)/m, "n", "o", "l"],
);

/** Without the first line of a request or a response, all of it is an error to Hugo. */
export const http = choose("err", [/^(?:[A-Z]+ +\S+ +)?HTTP\//, MESSAGE]);

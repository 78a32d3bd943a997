import { scan, steps } from "../rule.ts";
import { bash } from "./bash.ts";
import { json } from "./json.ts";

const INSTRUCTION = /^[ \t]*(?:ADD|ARG|CMD|COPY|ENTRYPOINT|ENV|HEALTHCHECK|LABEL|ONBUILD|RUN|SHELL)\b/i;

/** A line, with those that a backslash joins to it. */
const COMMAND = /^(?:.*\\\n(?:[ \t]*#.*\n)*)*.*/m;

export const docker = scan(
  [/^[ \t]*#.*/m, "c"],
  [/^[ \t]*(FROM)[ \t]+(\S+)[ \t]+(AS)[ \t](.*)/im, "k", "s", "k", "s"],
  [/^[ \t]*(CMD|ENTRYPOINT|SHELL|VOLUME)[ \t]+(\[[^[\]]*\])/im, "k", json],
  [/^[ \t]*(EXPOSE|FROM|MAINTAINER|STOPSIGNAL|USER|VOLUME|WORKDIR)[ \t](.*)/im, "k", "s"],
  [COMMAND, steps(bash, [INSTRUCTION, "k"], [/^(HEALTHCHECK)\b[\s\S]*?\b(CMD)\b/, "k", "k"])],
);

import { tryText } from "../go/values/cast.ts";
import { encodeJson } from "../go/values/json.ts";
import { GoObject } from "../go/values/value.ts";
import { namespace } from "./namespace.ts";

/** Measures nothing, as in Hugo at its usual log level: a Worker's clock stands still while it computes. */
class Timer extends GoObject {
  readonly typeName = "debug.Timer";

  Stop(): string {
    return "";
  }
}

const spaceNames: Record<string, string> = {
  " ": "[SPACE]",
  "\t": "[TAB]",
  "\n": "[NEWLINE]\n",
  "\r": "[CR]",
  "\v": "[VTAB]",
  "\0": "[NUL]",
  "\ufffd": "[U+FFFD]",
};

export const debugFunctions = namespace("debug", {
  Dump: (_, value) => encodeJson(value, { indent: "  " }),
  Timer: (_, _name) => new Timer(),
  VisualizeSpaces: (_, text) => Array.from(tryText(text) ?? "", (char) => spaceNames[char] ?? char).join(""),
});

import { language, nested, type Rule, scan, steps, words } from "../rule.ts";
import { characters, ESCAPE, HASH_COMMENT, SINGLE_QUOTED } from "./common.ts";

const code = nested(() => ruby);
const INSERTS = scan(ESCAPE, [/(#\{)((?:[^{}]|\{[^{}]*\})*)(\})/, "si", code, "si"]);

const HEREDOC = /(<<[-~]?)(['"]?([A-Z_]+)['"]?)(.*)(\n[\s\S]*?)(?:(?<=\n[ \t]{0,40})(\3)\b|(?<unclosed>$))/;

/** These are plain names after a dot. */
const WORDS = words(
  {
    k: `BEGIN END alias begin break case class def defined? do else elsif end ensure for if in module next raise redo
      rescue retry return super then undef unless until when while yield`,
    kp: `attr attr_accessor attr_reader attr_writer catch extend false include initialize loop module_function new nil
      private protected public throw true`,
    nb: `Array Float Integer String abort ancestors binding block_given? const_get display dup exec exit fail format
      freeze gets gsub hash id inspect lambda load local_variables method method_missing methods name open p print
      printf proc puts rand readline require select self send sleep split sprintf system test to_a to_s trap warn`,
    ow: "and not or",
  },
  /(?<![\w.])\w+[?!]?/,
);

export const ruby: Rule = language({
  comments: [[/^#!.*/, "ch"], HASH_COMMENT, [/(?<=^|\n)=begin\s[\s\S]*?(?:\n=end|$)/, "cm"]],
  strings: [
    [/:"[^"\n]*"/, "ss"],
    [/"(?:#\{[^{}]*\}|\\[\s\S]|[^"])*"?/, steps("s2", INSERTS)],
    [SINGLE_QUOTED, "s1"],
    [/`[^`]*`/, "sb"],
    [/%[IQWiqw]?(?:\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\})/, "sx"],
    [/\/(?<=[(,=~] ?\/)(?:\\.|[^/\\\n])+\/[imx]*|%r\{[^{}]*\}/, "sr"],
    [HEREDOC, "o", "dl", "dl", code, "sh", "dl"],
  ],
  rest: [
    characters({ names: "n", operators: "!%&*+-./<=>[]^|~", punctuation: "(),:;?\\{}" }),
    scan([/::/, "o"], [/\b[A-Z]\w+/, "no"], [/\b\d[\d_]*/, "mi"], [/\b[a-z_]\w*[?!]/, "n"]),
    WORDS,
    [/\b(def)\s+(?:(\w+)\.)?(\w+[?!=]?)/, "k", "nc", "nf"],
    [/(?<![\w.])(class)\s+([A-Z]\w*)/, "k", "nc"],
    [/\b(module)\s+([A-Z][\w:]*)/, "k", "nn"],
    scan([/@@\w+/, "vc"], [/@\w+/, "vi"], [/\$\w+/, "vg"]),
    // A symbol, or the key of a hash.
    [/(?<!:):[A-Za-z_]\w*[?!]?|\b[A-Za-z_]\w*(?=:(?!:))/, "ss"],
  ],
});

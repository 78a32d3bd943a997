import syntax from "refractor/swift";
import { patternsOf } from "../prism.ts";
import { language, nested, type Rule, scan, steps, words } from "../rule.ts";
import { BRACKETS, C_COMMENTS, characters, ESCAPE, NUMBERS, TRIPLE_QUOTED } from "./common.ts";

const code = nested(() => swift);
const STRING = steps("s", scan([/(\\\()((?:[^()]|\([^()]*\))*)(\))/, "si", code, "si"], ESCAPE));

export const swift: Rule = language({
  comments: C_COMMENTS,
  strings: [
    [TRIPLE_QUOTED, STRING],
    [/"(?:\\\((?:[^()\n]|\([^()\n]*\))*\)|\\.|[^"\n])*"?/, STRING],
  ],
  rest: [
    characters({ names: "n", punctuation: `${BRACKETS}#,.:;@\`` }),
    NUMBERS,
    scan([/->|[=?]|[<&](?=\w)|(?<=\w)[>!]/, "p"], [/[-!%&*+/<=>?^|~]+/, "o"]),
    [patternsOf(syntax)("keyword"), "k"],
    words({
      bp: `abs assert contains count fatalError filter first insert isEmpty last map max min precondition
        preconditionFailure print println reduce removeLast reverse sort sorted split stride`,
      kc: "Self _ false nil self super true",
      kd: `class deinit enum extension func import init internal let operator private protocol public static struct
        subscript typealias var`,
      kr: `Protocol Type associativity convenience didSet dynamic final get indirect infix inout lazy left mutating none
        nonmutating optional override postfix prefix required rethrows right set throws unowned weak willSet`,
      n: "actor any associatedtype async await fileprivate isolated nonisolated open some",
      nb: `Any AnyObject Array Bool Character Comparable Dictionary Double Equatable Float Hashable Int Int8 Int16 Int32
        Int64 Optional Range String UInt UInt8 UInt16 UInt32 UInt64 Void`,
    }),
    [/\$\d+/, "nv"],
    [/@(?:IB\w+|NS\w+|UIApplicationMain|autoclosure|available|objc)\b/, "kr"],
    [/#selector\b/, "k"],
    [/\b(class|enum|extension|import|protocol|struct)\s+(?!(?:func|var)\b)(\w+)/, "kd", "nc"],
    [/\b(func)\s+(\w+)/, "kd", "nf"],
    [/\b(let|var)\s+(\w+)/, "kd", "nv"],
  ],
});

import jsTokens, { type Token } from "js-tokens";

/** After these a statement cannot end, and before these one cannot begin, so a line break means nothing there. */
const CONTINUES = /^(?:[{([,;:?.=<>*%&|^!~+/-]|[=<>!*%&|^?+/-]{1,3}=|&&|\|\||\?\?|=>|\?\.)$/;
const CONTINUED = /^(?:[})\],;:?.=<>%&|^]|[=<>!*%&|^?+-]{1,3}=|&&|\|\||\?\?|\?\.)$/;
const WORD_EDGE = /[\w$\\#\u0080-\uffff]/;

/** What must stand between two tokens that were apart. */
function gap(left: Token, right: Token, hadLineBreak: boolean): string {
  const isJoined =
    (left.type === "Punctuator" && CONTINUES.test(left.value)) ||
    (right.type === "Punctuator" && CONTINUED.test(right.value));
  if (hadLineBreak && !isJoined) return "\n";
  const [last, first] = [left.value.at(-1) ?? "", right.value[0] ?? ""];
  const wouldMerge =
    ((WORD_EDGE.test(last) || left.type === "RegularExpressionLiteral") && WORD_EDGE.test(first)) ||
    (left.type === "NumericLiteral" && first === ".") ||
    /^(?:\+\+|--|\/\/|\/\*|<!|<\/|->)$/.test(last + first);
  return wouldMerge ? " " : "";
}

const OPENS_OPERAND = /^(?:[=(,:[]|[=!]==?|&&|\|\||=>|return)$/;

/** A leading zero makes an old octal number, which is left alone. */
function shortenNumber(text: string): string {
  if (/^[1-9]\d*$/.test(text)) return text.replace(/(?<=[1-9])0{3,}$/, (zeros) => `e${zeros.length}`);
  const [, whole, decimals = ""] = /^(?:0|([1-9]\d*))\.(?:(\d*[1-9])0*|0+)$/.exec(text) ?? [];
  return decimals ? `${whole ?? ""}.${decimals}` : (whole ?? text);
}

function respell(token: Token, before: Token | undefined, after: Token | undefined): string {
  const { type, value } = token;
  if (type === "StringLiteral" && /^'[^"\\]*'$/.test(value)) return `"${value.slice(1, -1)}"`;
  const [left, right] = [before?.value ?? "", after?.value ?? ";"];
  if (type === "NumericLiteral" && right !== ".") return shortenNumber(value);
  const isOperand = (OPENS_OPERAND.test(left) && /^[;,)\]}]$/.test(right)) || (left === "?" && right === ":");
  if (isOperand && value === "true") return "!0";
  if (isOperand && value === "false") return "!1";
  return value;
}

/** Drops comments and white space. It renames nothing, so it needs no parser and cannot change what a name means. */
export function minifyJs(source: string): string {
  const kept: { token: Token; gap: string }[] = [];
  let notices = "";
  let apart: "" | " " | "\n" = "";
  for (const token of jsTokens(source)) {
    // What is not JavaScript as this reads it is safest as it was written.
    if (token.type === "Invalid" || token.type === "HashbangComment" || ("closed" in token && !token.closed))
      return source;
    if (/^(?:WhiteSpace|LineTerminatorSequence|(?:Multi|Single)LineComment)$/.test(token.type)) {
      if (token.value.startsWith("/*!")) notices += token.value;
      apart = apart === "\n" || /[\n\r\u2028\u2029]/.test(token.value) ? "\n" : " ";
      continue;
    }
    const left = kept.at(-1)?.token;
    kept.push({ token, gap: left && apart ? gap(left, token, apart === "\n") : "" });
    apart = "";
  }
  const opensLoop: boolean[] = [];
  let mayBeBody = false;
  const parts = kept.map(({ token, gap }, at) => {
    const [before, after] = [kept[at - 1]?.token, kept[at + 1]?.token];
    // In `while (next());` the semicolon is the whole body.
    const isSpare = token.value === ";" && !mayBeBody && (!after || after.value === "}");
    if (token.value === "(") opensLoop.push(/^(?:if|for|while|with|await)$/.test(before?.value ?? ""));
    mayBeBody = token.value === ")" ? (opensLoop.pop() ?? true) : token.value === "else" || token.value === ":";
    const text = respell(token, before, after);
    return isSpare ? "" : (gap === " " && before?.value === "return" && text.startsWith("!") ? "" : gap) + text;
  });
  return notices + parts.join("");
}

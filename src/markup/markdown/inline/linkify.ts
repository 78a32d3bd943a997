import { matchAt } from "../../../support/patterns.ts";

const HOST = String.raw`[-\w@:%.+~#=]{1,256}\.[a-z]+`;
const IN_PATH = String.raw`-\w@:%+.~#!?&/=();,'">^{}[\]\x60`;
const WITH_SCHEME = new RegExp(String.raw`(?:https?|ftp)://${HOST}(?::\d+)?(?:[/#?][${IN_PATH}$]*)?`, "y");
const WITH_WWW = new RegExp(String.raw`www\.${HOST}(?:[/#?][${IN_PATH}]*)?`, "y");
const DOMAIN_LABEL = String.raw`[a-zA-Z\d](?:[a-zA-Z\d-]{0,61}[a-zA-Z\d])?`;

/** Patterns for where a bare address may start. */
export const URL_START = String.raw`https?://|ftp://|www\.`;
export const EMAIL_START = String.raw`[a-zA-Z\d][\w.!#$%&'*+/=?^\x60{|}~-]{0,63}@`;

const EMAIL = new RegExp(String.raw`${EMAIL_START}${DOMAIN_LABEL}(?:\.${DOMAIN_LABEL})+`, "y");

/** Leaves out what more likely belongs to the sentence than to the address. */
function withoutTrailers(url: string): string {
  let end = url.length;
  if (url.endsWith(")")) end -= Math.max(0, url.split(")").length - url.split("(").length);
  else if (url.endsWith(";") && /^&[a-zA-Z\d]+;$/.test(url.slice(url.lastIndexOf("&")))) end = url.lastIndexOf("&");
  while (end > 1 && "?!.,:*_~".includes(url.charAt(end - 1))) end--;
  return url.slice(0, end);
}

/** Reads a URL or an email address that is written with no brackets around it. */
export function readBareLink(text: string, at: number, protocol: string): { text: string; url: string } | undefined {
  const full = matchAt(WITH_SCHEME, text, at);
  const url = full ?? matchAt(WITH_WWW, text, at);
  if (url) {
    const written = withoutTrailers(url[0]);
    return { text: written, url: full ? written : `${protocol}://${written}` };
  }
  const email = matchAt(EMAIL, text, at)?.[0];
  if (!email || /[-_]/.test(text.charAt(at + email.length))) return undefined;
  return { text: email, url: `mailto:${email}` };
}

import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  ['urls.Parse "HTTP://u:p@Ex.org:80/a b/é?q=a+b#f g"', "http://u:p@Ex.org:80/a%20b/%C3%A9?q=a+b#f%20g"],
  [
    'apply (slice "" "#a" "a/b?" "//x.org" "mailto:a@b.c" "/a%2Fb" "file:///a" "x:/a" "../a(1).png" "https://é.org/#é") "urls.Parse" "."',
    "[ #a a/b? //x.org mailto:a@b.c /a%2Fb file:///a x:/a ../a(1).png https://%C3%A9.org/#%C3%A9]",
  ],
  [
    'jsonify (urls.Parse "https://x.org:8/a%2Fb?q=1#f")',
    '{"Scheme":"https","Opaque":"","User":null,"Host":"x.org:8","Path":"/a/b","Fragment":"f","RawQuery":"q=1","RawPath":"/a%2Fb","RawFragment":"","ForceQuery":false,"OmitHost":false}',
  ],
  [
    'slice (urls.Parse "http://[::1]:8/").Hostname (urls.Parse "http://a:8").Port (urls.Parse "a").IsAbs (urls.Parse "http://a?b").RequestURI',
    "[::1 8 false /?b]",
  ],
  [
    'slice (urls.Parse "?b=1+2&a=é&b=3").Query.Encode ((urls.Parse "?b=1+2&b=3").Query.Get "b") (urls.Parse "?b=1").Query.b',
    "[a=%C3%A9&b=1+2&b=3 1 2 [1]]",
  ],
  ['(urls.Parse "https://x.org/a/b?q").Parse "../c#d"', "https://x.org/c#d"],
  [
    'slice (urls.JoinPath "a" "../../b/") (urls.JoinPath "https://x.org" "a b" "c?") (urls.JoinPath "/" (slice "a" "b")) (urls.JoinPath "" "a") (urls.JoinPath "https://x.org/") (urls.JoinPath "https://x.org")',
    "[b/ https://x.org/a%20b/c%3F /a/b a https://x.org/ https://x.org/]",
  ],
  ['slice (urls.PathEscape "a/b c$&,é!") (urls.PathUnescape "a%2Fb+%C3%A9")', "[a%2Fb%20c$&%2C%C3%A9%21 a/b+é]"],
  [
    'slice (absURL "a") (relURL "a b") (absLangURL "a") (relLangURL "/a") (urlize "A b é") (anchorize "A b.c")',
    "[https://example.org/a /a b https://example.org/a /a a-b-%C3%A9 a-bc]",
  ],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

test.each([
  ['urls.Parse "a b:c"', "cannot contain colon"],
  ['urls.Parse "http://a:b"', "invalid port"],
  ['urls.Parse "%zz"', "invalid URL escape"],
  ['ref 1 "a"', "must be a page"],
])("%s fails", (expression, message) => expect(render(`{{ ${expression} }}`)).rejects.toThrow(message));

// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are Go templates, not JavaScript
import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  ['chomp "a\\r\\n\\n"', "a"],
  ['printf "%T" (chomp (safeHTML "a"))', "template.HTML"],
  [
    'slice (strings.Contains "abc" "b") (strings.ContainsAny "abc" "xc") (strings.ContainsNonSpace " \\n") (hasPrefix 123 1) (hasSuffix "ab" "a")',
    "[true true false true false]",
  ],
  [
    'slice (strings.Count "a" "banana") (strings.Count "" "é😀") (countrunes "<b>a é</b>😀") (strings.RuneCount "a😀") (countwords "<p>a b</p>") (countwords "a 日本語")',
    "[3 3 3 2 2 4]",
  ],
  ['findRE `\\d+` "a1 b22 c333" 2', "[1 22]"],
  ['findRE `a*` "baab"', "[ aa ]"],
  ['findRE `(?s)<h2.*?>.*?</h2>` "<h2>a\\n</h2><h2 id=x>b</h2>"', "[<h2>a\n</h2> <h2 id=x>b</h2>]"],
  ['findRE `(?m)^\\pL+$` "é\\n1\\nb"', "[é b]"],
  ['findRESubmatch `(\\w)(-)?=(\\d)` "a=1 b-=2"', "[[a=1 a  1] [b-=2 b - 2]]"],
  ['replaceRE `(\\w+)@(\\w+)` "${2}_$1 $1x $$ $" "a@b"', "b_a  $ $"],
  ['replaceRE `(?P<n>a)+` "<$n>" "aa b a" 1', "<a> b a"],
  ['replaceRE `\\Ba` "X" "ba"', "bX"],
  ['replaceRE `^\\s+|\\s+$` "" " a b\\u00a0 "', "a b\u00a0"],
  ['replaceRE `[[:upper:]]` "_$0" "aBc"', "a_Bc"],
  ['replaceRE `(?i)É.` "-" "é\\né\\r"', "é\n-"],
  ['replaceRE `x*` "-" "a😀xb"', "-a-😀-b-"],
  ['replaceRE `{{.}}` "-" "a{{b}}"', "a-"],
  [
    'slice (replace "aaa" "a" "$&" 2) (replace "aé" "" "-") (replace "aaa" "a" "b" 0) (replace "ab" "" "-" 2)',
    "[$&$&a -a-é- aaa -a-b]",
  ],
  ['strings.ReplacePairs "a" "b" "b" "a" "." "!" "ab.c"', "ba!c"],
  ['strings.ReplacePairs (slice "ab" "1" "a" "2") "aab"', "21"],
  [
    'slice (slicestr "Bat😀Man" 3) (slicestr "BatMan" 0 3) (substr "ab😀def" 1 -1) (substr "abc" -2) (substr "abc" -9 2) (substr "abc" 5) (substr "abc" 1 0)',
    "[😀Man Bat b😀de bc ab  ]",
  ],
  ['printf "%q" (slice (split "a,b," ",") (split "a😀" "") (split "" ","))', '[["a" "b" ""] ["a" "😀"] [""]]'],
  [
    'slice (upper "straße é") (lower "ΟΔΟΣ İ") (strings.FirstUpper "élan x") (strings.Repeat 3 "ab")',
    "[STRAßE É οδοσ i Élan x ababab]",
  ],
  [
    'slice (trim "++a-+" "+-") (strings.TrimLeft "😀a" "a😀b") (strings.TrimRight "😀" "a😀") (strings.TrimPrefix "a" "aab") (strings.TrimSuffix "" "ab") (strings.TrimSpace "\\u00a0a\\n")',
    "[a b a ab ab a]",
  ],
  ['title "the end of it: a tale - the sequel — an x"', "The End of It: A Tale - The Sequel — An X"],
  [
    'title "iPhone and THE mac\'s state-of-the-art a/b (the thing) to look for"',
    "IPhone and the Mac's State-of-the-Art a/B (The Thing) to Look For",
  ],
  ['truncate 10 "this is <a> long text"', "this is …"],
  ['truncate 3 "..." "abcdef"', "abc..."],
  ['truncate 5 "日本語のテキストです"', "日本語のテ …"],
  [
    'truncate 14 (safeHTML "<i>…</i>") (safeHTML "<p>one <br>two <b>x</b> <a href=\'/\'>three four five</a></p>")',
    "<p>one <br>two <b>x<i>…</i></b></p>",
  ],
  ['truncate 2 "中文，好"', "中文 …"],
  ['truncate 20 "a & b"', "a &amp; b"],
  ['truncate 7 "one two three"', "one two …"],
  [
    'strings.Diff "a" "1\\n2\\n3" "b" "1\\n4\\n3\\n"',
    "diff a b\n--- a\n+++ b\n@@ -1,3 +1,3 @@\n 1\n-2\n-3\n\\ No newline at end of file\n+4\n+3\n",
  ],
  ['strings.Diff "a" "" "b" "1\\n"', "diff a b\n--- a\n+++ b\n@@ -0,0 +1,1 @@\n+1\n"],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

test.each([
  ['findRE "a(?=b)" ""', "no lookaround"],
  ['slicestr "ab" 5', "out of range"],
  ['strings.Repeat 99999999 "ab"', "would exceed"],
  ["upper slice", "unable to cast a slice"],
])("%s fails", (expression, message) => expect(render(`{{ ${expression} }}`)).rejects.toThrow(message));

import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  [
    'printf "%5d|%-5d|%05d|%+d|%x|%#X|%o|%b|%c|%q|%U|%.3d" 42 42 -42 42 255 255 8 5 233 97 233 7',
    "   42|42   |-0042|+42|ff|0XFF|10|101|é|'a'|U+00E9|007",
  ],
  [
    'printf "%f|%.2f|%.0f|%.0f|%8.3f|%08.2f|%e|%.1E|%g|%.3g|%G" 1.5 0.125 2.5 3.5 3.14159 -1.5 1234.5678 0.00012 1e21 1234.5 1e-7',
    "1.500000|0.12|2|4|   3.142|-0001.50|1.234568e+03|1.2E-04|1e+21|1.23e+03|1E-07",
  ],
  [
    'printf "%v %v %v %v %v %.2f %x %#g" 1.0 100000.0 1e6 0.00001 123456789.5 0.005 1.5 1.0',
    "1 100000 1e+06 1e-05 1.234567895e+08 0.01 0x1.8p+00 1.00000",
  ],
  [
    'printf "%5s|%-5s|%.2s|%q|%+q|%#q|%x|% X|%05s" "é" "é" "héllo" "a\\"\\n\\x01" "é" "a" "hé" "hé" "a"',
    '    é|é    |hé|"a\\"\\n\\x01"|"\\u00e9"|`a`|68c3a9|68 C3 A9|0000a',
  ],
  [
    'printf "%d|%s|%t|%f|%s|%z" "a" 1 1 1 nil true',
    "%!d(string=a)|%!s(int=1)|%!t(int=1)|%!f(int=1)|%!s(<nil>)|%!z(bool=true)",
  ],
  ['printf "%d %d|%!" 1', "1 %!d(MISSING)|%!!(MISSING)"],
  ['printf "%d%" 1 2 "a"', "1%!(NOVERB)%!(EXTRA int=2, string=a)"],
  ['printf "%[2]s %[1]s %s %[5]d %*d" "a" "b"', "b a b %!d(BADINDEX) %!(BADWIDTH)%!d(MISSING)"],
  ['printf "%*d|%-*d|%.*f|100%%|%[1]*d" 4 1 4 1 1 2.55', "   1|1   |2.5|100%|   1"],
  [
    'printf "%v|%s|%q|%d|%#v" (slice 1 nil "a") (slice "a" 1) (slice "a" "b") (slice 1 2) (dict "b" 1 "a" "x")',
    '[1 <nil> a]|[a %!s(int=1)]|["a" "b"]|[1 2]|map[string]interface {}{"a":"x", "b":1}',
  ],
  [
    'printf "%T %T %T %T %T %T %T" 1 1.0 "" (slice "a") (slice 1 "a") dict (safeHTML "")',
    "int float64 string []string []interface {} map[string]interface {} template.HTML",
  ],
  ['print 1 2 "a" 3 (safeHTML "b") 4 nil nil', "1 2a3b4 <nil> <nil>"],
  ['println 1 "a"', "1 a\n"],
  ['printf "%s %d %v" (time "2020-03-01").Month (time "2020-03-01").Month (duration "second" 90)', "March 3 1m30s"],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));

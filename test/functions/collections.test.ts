import { expect, test } from "vitest";
import { evaluate, execute } from "./evaluate.ts";
import { Numbers } from "./numbers-list.ts";

test.each([
  ["first 0 (slice 1)", "[]"],
  ['first "2" (slice 1 2 3)', "[1 2]"],
  ["last 5 (slice 1 2)", "[1 2]"],
  ["after 1 (slice 1 2 3)", "[2 3]"],
  ["after 9 (slice 1 2 3)", "[]"],
  ['after 1 "abc"', "bc"],
  ['slice "a" "b" | append "c" "d"', "[a b c d]"],
  ['slice "a" "b" | append (slice "c" "d")', "[a b c d]"],
  ['slice "a" 1 | append (slice "c" "d")', "[a 1 [c d]]"],
  ['slice "a" 1 | append (slice "c" 2)', "[a 1 c 2]"],
  ['slice "a" | append (slice 1 2)', "[a 1 2]"],
  ['slice (slice "a") | append (slice "c" "d")', "[[a] [c d]]"],
  ['slice | append (slice "c" "d")', "[c d]"],
  ['slice "a" | append nil', "[a <nil>]"],
  ['slice "a" | append (slice)', "[a]"],
  ['append "a" nil', "[a]"],
  ['apply (slice "a" 1) "string" "."', "[a 1]"],
  ['apply (slice 1 2) "add" "." 10', "[11 12]"],
  ['apply (slice 1 2) "math.Mul" "." "."', "[1 4]"],
  ['apply (slice "ab" "c") "len" "."', "[2 1]"],
  ['apply (slice 0 1) "not" "."', "[true false]"],
  ["complement (slice 1 2) (slice 3) (slice 1 2 3 4 5.0)", "[4 5]"],
  ["collections.D 42 5 100", "[24 34 66 82 96]"],
  ["collections.D 7 10 1000000", "[508 21975 381139 501622 586487 683759 801503 851524 863297 919409]"],
  ["collections.D 1 10 12", "[0 2 3 4 5 7 8 9 10 11]"],
  ["collections.D 3 5 5", "[0 1 2 3 4]"],
  ["collections.D 3 7 5", "[0 1 2 3 4]"],
  ["collections.D 3 1 50", "[41]"],
  ["collections.D 3 1 5", "[4]"],
  [
    "collections.D 9 30 420",
    "[25 37 45 51 52 60 62 74 94 101 113 120 121 125 142 144 186 187 224 260 267 287 301 307 327 330 356 397 398 408]",
  ],
  [
    "collections.D 11 40 600",
    "[9 32 82 104 111 112 116 117 130 150 162 194 213 222 249 251 261 266 268 284 300 325 335 363 369 377 403 409 428 437 445 450 480 488 494 495 508 524 534 584]",
  ],
  ["collections.D 12 2 27", "[4 6]"],
  [
    "collections.D 13 300 4100",
    "[61 74 88 89 91 102 137 155 159 171 188 195 207 227 239 249 257 270 273 275 279 286 294 315 318 321 369 385 394 404 420 446 466 475 515 538 545 547 555 571 589 595 608 615 650 655 661 667 698 707 720 740 749 757 771 775 780 810 822 828 831 856 882 893 898 917 920 969 999 1001 1006 1007 1021 1025 1035 1039 1059 1061 1064 1068 1070 1071 1080 1089 1099 1107 1113 1118 1123 1163 1198 1201 1236 1237 1273 1287 1289 1291 1301 1342 1344 1361 1398 1441 1480 1499 1518 1541 1568 1597 1606 1608 1611 1642 1655 1663 1665 1671 1687 1699 1715 1722 1776 1783 1803 1828 1842 1845 1848 1849 1878 1888 1920 1932 1935 1947 1974 1976 1992 2009 2011 2042 2046 2055 2056 2123 2126 2148 2158 2167 2179 2185 2200 2224 2229 2249 2250 2261 2274 2287 2289 2317 2321 2325 2343 2353 2368 2395 2425 2437 2467 2471 2477 2487 2495 2498 2507 2511 2517 2576 2581 2614 2677 2694 2698 2769 2773 2780 2785 2797 2832 2839 2848 2873 2883 2888 2902 2934 2937 2958 2965 2977 2980 3009 3012 3015 3033 3053 3057 3080 3093 3122 3125 3134 3146 3174 3183 3186 3196 3202 3204 3223 3225 3229 3238 3239 3251 3254 3255 3264 3280 3294 3322 3330 3343 3355 3359 3363 3378 3404 3415 3423 3435 3440 3443 3459 3471 3482 3515 3519 3526 3530 3532 3538 3541 3549 3559 3560 3590 3602 3617 3620 3638 3653 3655 3660 3668 3698 3707 3723 3757 3777 3797 3803 3804 3814 3827 3833 3838 3839 3852 3871 3878 3880 3897 3913 3920 3930 3945 3959 3978 3980 4007 4008 4009 4020 4039 4049 4051 4089]",
  ],
  ["collections.D 3 0 5", "[]"],
  ['delimit (slice 1 2 3) ", " " and "', "1, 2 and 3"],
  ['delimit (dict "b" 1 "a" 2 "C" 3) ","', "2,1,3"],
  ['delimit (slice) ","', ""],
  ['delimit (slice 1 (slice 2) 3.5) ","', "1,3.5"],
  ['delimit "ab" ","', "97,98"],
  ['dict (slice "a" "b") 1 (slice "a" "c") 2', "map[a:map[b:1 c:2]]"],
  ['in "abc" "b"', "true"],
  ["in (slice 1 2) 1.0", "true"],
  ['in (slice 1 2) "1"', "false"],
  ['in (slice (dict "a" 1)) (dict "a" 1)', "true"],
  ['in (dict "a" 1) "a"', "false"],
  ["in nil 1", "false"],
  ["in 123 2", "true"],
  ['in "abc" ""', "true"],
  ["index (slice 1 2) 5", "<nil>"],
  ["index (slice 1 2) -1", "<nil>"],
  ["index (slice (slice 1 2)) 0 1", "2"],
  ['index (dict "a" (dict "b" 1)) (slice "a" "b")', "1"],
  ['index (dict "a" 1) "b" "c"', "<nil>"],
  ['index "abc" 1', "98"],
  ["index nil 1", "<nil>"],
  ["index (slice 1)", "[1]"],
  ['index .params "Nested" "KEY"', "v"],
  ['index .params "list" 0', "<nil>"],
  ['index .params "nested.key"', "<nil>"],
  ['isset .params "Nested"', "false"],
  ['isset .params "nested"', "true"],
  ["isset (slice 1) 1", "false"],
  ['isset (dict "a" nil) "a"', "true"],
  ['isset "a" 0', "false"],
  ["intersect (slice 1 2 2 3) (slice 2.0 3)", "[2 3]"],
  ['intersect (slice "a" "b") (slice "b" 1)', "[b]"],
  ["intersect nil (slice 1)", "[]"],
  ["union (slice 1 2 2) (slice 2 3)", "[1 2 3]"],
  ["union (slice) (slice 1 1)", "[1]"],
  ["union nil (slice 1 1)", "[1 1]"],
  ['union (slice 1 "a") (slice "b" 2)', "[1 a b 2]"],
  ["symdiff (slice 1 2 3) (slice 3 4)", "[4 1 2]"],
  ['uniq (slice 1 1.0 "1" "a" "a")', "[1 1 a]"],
  ['uniq (slice (dict "a" 1) (dict "a" 1) (dict "a" 2))', "[map[a:1] map[a:2]]"],
  ['merge (dict "a" 1 "b" (dict "x" 1 "y" 1)) (dict "A" 2 "b" (dict "x" 2))', "map[A:2 b:map[x:2 y:1]]"],
  ['merge (dict "b" (dict "x" 1)) (dict "B" (dict "y" 2))', "map[B:map[y:2] b:map[x:1 y:2]]"],
  ['merge (dict "a" 1) (dict "a" 2 "b" 2) (dict "b" 3)', "map[a:2 b:3]"],
  ['merge nil (dict "a" 1)', "map[a:1]"],
  ['merge (dict "Zed" 1) .params.nested', "map[key:v zed:1]"],
  ['querify "b" "x y" "a" "é&!*~" "b" 1', "a=%C3%A9%26%21%2A~&b=x+y&b=1"],
  ['querify (dict "a" 1)', "a=1"],
  ['querify (slice "a" 1)', "a=1"],
  ["collections.Reverse (slice 1 2)", "[2 1]"],
  ["seq 3", "[1 2 3]"],
  ["seq -2", "[-1 -2]"],
  ["seq 0", "[]"],
  ["seq 1 0", "[1 0]"],
  ["seq 1 2 6", "[1 3 5]"],
  ["seq 5 -2 0", "[5 3 1]"],
  ['seq "2"', "[1 2]"],
  ['sort (slice "b" "A" "a" "É" "e" "10" "9" "_x" "a b" "ab")', "[_x 10 9 a A a b ab b e É]"],
  ['sort (slice 3 1.5 2) "value" "desc"', "[3 2 1.5]"],
  ['sort (dict "b" 1 "a" 2)', "[2 1]"],
  ['sort (dict "b" 1 "a" 2) "value"', "[1 2]"],
  ['sort (slice (dict "k" "b") (dict) (dict "k" "a") (dict "k" "c")) "k"', "[map[k:b] map[] map[k:a] map[k:c]]"],
  [
    'sort (slice (dict "k" 2 "i" 1) (dict) (dict "k" 2 "i" 2) (dict "k" -1)) ".k" "desc"',
    "[map[i:1 k:2] map[i:2 k:2] map[] map[k:-1]]",
  ],
  [
    'sort (slice (time "2024-03-05") (time "2023-03-05")) "Year"',
    "[2023-03-05 00:00:00 +0100 CET 2024-03-05 00:00:00 +0100 CET]",
  ],
  ['(keyVals "a" 1 2).Values', "[1 2]"],
  ['keyVals "a" 1 2', "a: [1 2]"],
  [
    '.t.Format "Mon Monday Month Jan January Janet 2 02 _2 __2 002 _2006 06 1 01 3 03 15 4 04 5 05 PM pm"',
    "Tue Tuesday Month Mar March Janet 5 05  5  65 065 _2024 24 3 03 2 02 14 7 07 9 09 PM pm",
  ],
  [
    '.t.Format "Z07 Z0700 -070000 -07:00:00 MST 05.000000 05.999 05,0 .001 2006.01.02 1st 2nd 20060102"',
    "+01 +0100 +010000 +01:00:00 CET 09.120000 09.12 09,1 .003 2024.03.05 3st 5nd 20240305",
  ],
  [".t.UTC", "2024-03-05 13:07:09.12 +0000 UTC"],
  [".t.Local", "2024-03-05 13:07:09.12 +0000 UTC"],
  [".t.Location", "Europe/Oslo"],
  [".t.UnixNano", "1709644029120000000"],
  [".t.UnixMicro", "1709644029120000"],
  [".t.YearDay", "65"],
  [".t.IsDST", "false"],
  ["(.t.AddDate 0 -6 0).IsDST", "true"],
  [".t.AddDate 0 7 26", "2024-10-31 14:07:09.12 +0100 CET"],
  ['.t.Add (time.ParseDuration "-1.5h")', "2024-03-05 12:37:09.12 +0100 CET"],
  ['.t.Round (duration "hour" 1)', "2024-03-05 14:00:00 +0100 CET"],
  ['.t.Truncate (duration "hour" 24)', "2024-03-05 01:00:00 +0100 CET"],
  ['.t.Sub (time "2020-01-01")', "36614h7m9.12s"],
  ['(.t.Sub (time "2020-01-01")).Hours', "36614.1192"],
  ['.t.Sub (time "0001-01-01T00:00:00Z")', "2562047h47m16.854775807s"],
  ["symdiff (slice 1) (slice 1.0 2)", "[2]"],
  ["in (slice .t) .t", "true"],
  ["in (slice nil) nil", "false"],
  ['sort (slice "b" 1 "a" 2)', "[a b 1 2]"],
  ['sort (slice "2" "10" "1")', "[1 10 2]"],
  ["sort (slice true false)", "[false true]"],
  ["seq 1.9", "[1]"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ["first 1 nil", "can't iterate over nil"],
  ['apply (slice 1) "nope" "."', 'can\'t apply "nope"'],
  ['delimit nil ","', "can't iterate over nil"],
  ['dict "a"', "dict needs a value for each key"],
  ["dict 1 2", "a key of a dict must be a string, not 1"],
  ['index (slice 1 2) "0"', 'can\'t index a slice with "0"'],
  ['merge (dict "a" 1) nil', "can't merge nil"],
  ['querify "a"', "querify needs a map, or a value for each key"],
  ["seq 1 -1 5", "seq cannot get from 1 to 5 with an increment of -1"],
  ["seq 2000000", "seq makes at most 1000000 numbers, not 2000000"],
  ['sort (slice "a" "b") "desc"', "can't sort by desc"],
  ["sort nil", "can't iterate over nil"],
])("%s is refused", (expression, message) => {
  expect(() => evaluate(expression)).toThrow(message);
});

test.each([
  ["first 2 .", "[0 1]", 2],
  ["last 2 .", "[99998 99999]", 2],
  ["after 99999 .", "[99999]", 1],
  ["index . 70000", "70000", 1],
  ["in . 70000", "true", 0],
  ["len (union . .)", "100000", 0],
  ["len (complement (first 10 .) .)", "99990", 0],
  ["len (intersect . (last 3 .))", "3", 0],
  ["first 1 (collections.Reverse .)", "[99999]", 1],
])("%s makes only the items that it shows", (expression, expected, made) => {
  const list = Numbers.upTo(100_000);
  expect(evaluate(expression, list)).toBe(expected);
  expect(list.log.made).toBe(made);
});

test.each(["first 2 .", 'sort . "value" "desc"', "uniq .", "shuffle .", "append . ."])(
  "%s keeps the type",
  (expression) => {
    expect(evaluate(`printf "%T" (${expression})`, Numbers.upTo(3), { random: () => 0 })).toBe("Numbers");
  },
);

test("shuffle takes its order from the render's generator", () => {
  expect(evaluate("shuffle (seq 4)", null, { random: () => 0 })).toBe("[4 1 2 3]");
  expect(evaluate("shuffle (seq 4)", null, { random: () => 0.99 })).toBe("[1 2 3 4]");
});

test("a scratch adds numbers, texts and items, and keeps maps", () => {
  const run = (steps, result) =>
    execute(`{{ $s := newScratch }}${steps.map((step) => `{{ $s.${step} }}`).join("")}{{ $s.${result} }}`);
  expect(run(['Add "k" 1', 'Add "k" 2.5'], 'Get "k"')).toBe("3.5");
  expect(run(['Add "k" "a"', 'Add "k" "b"'], 'Get "k"')).toBe("ab");
  expect(run(['Set "k" (slice 1)', 'Add "k" 2', 'Add "k" (slice 3 4)'], 'Get "k"')).toBe("[1 2 3 4]");
  expect(run(['Set "a" 1', 'Set "b" 2', 'Delete "a"'], "Values")).toBe("map[b:2]");
  const steps = ['SetInMap "m" "z" 1', 'SetInMap "m" "a" 2', 'SetInMap "m" "b" 3', 'DeleteInMap "m" "b"'];
  expect(run(steps, 'GetSortedMapValues "m"')).toBe("[2 1]");
});

test("a scratch never changes a map that it was given", () => {
  const shared = new Map([["a", 1]]);
  const source = '{{ $s := newScratch }}{{ $s.Set "m" . }}{{ $s.SetInMap "m" "b" 2 }}{{ $s.Get "m" }}';
  expect(execute(source, shared)).toBe("map[a:1 b:2]");
  expect(shared.size).toBe(1);
});

test("the removed echoParam gives scalars only", () => {
  expect(evaluate('echoParam (dict "a" 1) "a"')).toBe("1");
  expect(evaluate('echoParam .params "list"')).toBe("");
});

import { expect, test } from "vitest";
import { configFor, evaluate } from "./evaluate.ts";

test.each([
  ['time "2024-03-05"', "2024-03-05 00:00:00 +0100 CET"],
  ['time "2024-07-05T10:00:00" "America/New_York"', "2024-07-05 10:00:00 -0400 EDT"],
  ['time "2024-03-31T02:30:00"', "2024-03-31 03:30:00 +0200 CEST"],
  ['time "2024-10-27T02:30:00"', "2024-10-27 02:30:00 +0100 CET"],
  ['time "2024-03-10T02:30:00" "America/New_York"', "2024-03-10 01:30:00 -0500 EST"],
  ['time "2024-11-03T01:30:00" "America/New_York"', "2024-11-03 01:30:00 -0400 EDT"],
  ['time "2024-03-05T10:00:00.123456789+01:00"', "2024-03-05 10:00:00.123456789 +0100 +0100"],
  ['time "2024-03-05T10:00:00+00:00"', "2024-03-05 10:00:00 +0000 UTC"],
  ['time "2024-03-05T10:00:00-0700"', "2024-03-05 10:00:00 -0700 -0700"],
  ['time "2021-09-23 12:27:49 +1000 AEST"', "2021-09-23 12:27:49 +1000 AEST"],
  ['time "Mon, 02 Jan 2006 15:04:05 GMT"', "2006-01-02 15:04:05 +0100 CET"],
  ['time "Mon, 02 Jan 2006 15:04:05 -0700"', "2006-01-02 15:04:05 -0700 -0700"],
  ['time "02 Jan 06 15:04 MST"', "2006-01-02 15:04:00 +0100 CET"],
  ['time "Monday, 02-Jan-06 15:04:05 MST"', "2006-01-02 15:04:05 +0100 CET"],
  ['time "Mon Jan  2 15:04:05 2006"', "2006-01-02 15:04:05 +0100 CET"],
  ['time "Mon Jan 2 15:04:05 MST 2006"', "2006-01-02 15:04:05 +0100 CET"],
  ['time "Mon Jan 02 15:04:05 -0700 2006"', "2006-01-02 15:04:05 -0700 -0700"],
  ['time "02 Jan 2006"', "2006-01-02 00:00:00 +0100 CET"],
  ['time "3:04PM"', "0000-01-01 15:04:00 +0000 UTC"],
  ['time "Jan  2 15:04:05.000"', "0000-01-02 15:04:05 +0000 UTC"],
  ["time nil", "0001-01-01 00:00:00 +0000 UTC"],
  ["time 1700000000", "2023-11-14 22:13:20 +0000 UTC"],
  ['time (time "2024-03-05T10:00:00.5")', "2024-03-05 10:00:00 +0100 +0100"],
  ['time.Format "MST -07 Z07:00:00 .000 ,999" (time "2024-03-05T10:00:00.5")', "+0100 +01 +01:00:00 .000 "],
  ['time.Format "MST" "2024-03-05"', "CET"],
  ['time.Format "2006" nil', "0001"],
  ['time.Format ":DATE_LONG" "2024-03-05"', "March 5, 2024"],
  ['time.Format ":time_long" "2024-03-05"', "12:00:00 am CET"],
  ['time.Format ":nope" "2024-03-05"', ":nope"],
  ['time.In "Asia/Kathmandu" .t', "2024-03-05 18:52:09.12 +0545 +0545"],
  ['time.In "" .t', "2024-03-05 13:07:09.12 +0000 UTC"],
  ['(time "0001-01-01T00:00:00Z").UnixNano', "-6795364578871345152"],
  ['time.ParseDuration "1h0.5m3ms"', "1h0m30.003s"],
  ['time.ParseDuration "1500us"', "1.5ms"],
  ['time.ParseDuration "-.5s"', "-500ms"],
  ['(time.ParseDuration "-1h30m").Round (duration "h" 1)', "-2h0m0s"],
  ['(time.ParseDuration "100m").Truncate (duration "h" 1)', "1h0m0s"],
  ['duration "µs" 1.9', "1µs"],
  ['time "2024-03-05 10:00:00 +01:00"', "2024-03-05 10:00:00 +0100 +0100"],
  ['time "2024-03-05 10:00:00Z"', "2024-03-05 10:00:00 +0000 UTC"],
  ['time "2024-03-05 10:00:00 +0000 UTC"', "2024-03-05 10:00:00 +0000 UTC"],
  ['time "2024-03-05 10:00:00 +0000 GMT"', "2024-03-05 10:00:00 +0000 GMT"],
  ['time "2024-03-05 10:00:00 +0100 CET"', "2024-03-05 10:00:00 +0100 CET"],
])("%s is %s, as in Hugo", (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test.each([
  ['time "2024-02-30"', 'unable to cast "2024-02-30" to a time'],
  ['time ""', 'unable to cast "" to a time'],
  ["time 1.5", "unable to cast 1.5 to a time"],
  ['time "1700000000"', 'unable to cast "1700000000" to a time'],
  ['time "2024-03-05" "Nope/Nope"', "unknown time zone Nope/Nope"],
  ['time.ParseDuration "1"', 'invalid duration "1"'],
  ['duration "day" 1', '"day" is not a unit of duration'],
  ['time "2024-3-5"', 'unable to cast "2024-3-5" to a time'],
])("%s is refused", (expression, message) => {
  expect(() => evaluate(expression)).toThrow(message);
});

test.each([
  ["de", 'time.Format ":date_full" "2024-03-05T14:07:09Z"', "Dienstag, 5. März 2024"],
  ["de", 'time.Format ":date_short" "2024-03-05T14:07:09Z"', "05.03.24"],
  ["de", 'time.Format "Mon" "2024-03-05T14:07:09Z"', "Di."],
  ["fr", 'time.Format ":date_long" "2024-03-05T14:07:09Z"', "5 mars 2024"],
  ["ru", 'time.Format "January" "2024-03-05T14:07:09Z"', "марта"],
  ["ru", 'time.Format ":date_long" "2024-03-05T14:07:09Z"', "5 марта 2024\u202fг."],
  ["pl", 'time.Format "January" "2024-03-05T14:07:09Z"', "marca"],
  ["ja", 'time.Format ":date_full" "2024-03-05T14:07:09Z"', "2024年3月5日火曜日"],
  ["ja", 'time.Format "January" "2024-03-05T14:07:09Z"', "3月"],
  ["zh", 'time.Format ":date_long" "2024-03-05T14:07:09Z"', "2024年3月5日"],
  ["zh-cn", 'time.Format ":date_long" "2024-03-05T14:07:09Z"', "March 5, 2024"],
  ["ko", 'time.Format ":time_short" "2024-03-05T14:07:09Z"', "pm 2:07"],
  ["en-gb", 'time.Format ":date_medium" "2024-03-05T14:07:09Z"', "5 Mar 2024"],
  ["es", 'time.Format ":time_full" "2024-03-05T14:07:09Z"', "14:07:09 (UTC)"],
  ["fa", 'time.Format ":date_long" "2024-03-05T14:07:09Z"', "5 مارس 2024"],
  ["xx", 'time.Format ":date_long" "2024-03-05T14:07:09Z"', "March 5, 2024"],
  ["en", 'time.Format ":time_short" "2023-09-24T00:30:00+05:30"', "12:30\u202fam"],
])("in %s, %s", (language, expression, expected) => {
  expect(evaluate(expression, null, { config: configFor(language) })).toBe(expected);
});

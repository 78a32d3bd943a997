import fc from "fast-check";
import { expect, test } from "vitest";
import { Duration, parseDuration } from "../../../src/go/time/duration.ts";
import { parseTime, Time } from "../../../src/go/time/time.ts";

const seeded = { seed: 1, numRuns: 300 };

test.each([
  ["2024-05-06T07:08:09+0530", "2024-05-06T07:08:09+05:30", "+05:30"],
  ["2024-05-06 07:08", "2024-05-06T07:08:00+09:00", "Asia/Tokyo"],
  ["6 May 2024", "2024-05-06T00:00:00+09:00", "Asia/Tokyo"],
  ["May 6, 2024", "2024-05-06T00:00:00+09:00", "Asia/Tokyo"],
  ["2021-09-23 12:27:49 +1000 AEST", "2021-09-23T12:27:49+10:00", "+10:00 AEST"],
  ["0001-01-01T00:00:00Z", "0001-01-01T00:00:00Z", "UTC"],
])("%s is read with its offset", (text, expected, zone) => {
  const time = parseTime(text, "Asia/Tokyo");
  expect([time.toJson(), time.zone]).toEqual([expected, zone]);
  expect(Time.at(time.millis, time.zone).String()).toBe(time.String());
});

test.each(["2024-05-066", "05/06/2024", "2023-02-29", "2024-05-06T24:00:00Z", "6 Mai 2024", "2024", ""])(
  "%j is not a time",
  (text) => expect(parseTime(text, "UTC")).toBeUndefined(),
);

test.each([
  ["Europe/Oslo", "CET", "CEST"],
  ["Europe/London", "GMT", "BST"],
  ["America/Los_Angeles", "PST", "PDT"],
  ["America/Sao_Paulo", "-03", "-03"],
  ["Australia/Sydney", "AEDT", "AEST"],
  ["Asia/Kolkata", "IST", "IST"],
  ["Asia/Kathmandu", "+0545", "+0545"],
])("%s is %s in January and %s in July", (zone, ...expected) => {
  expect(["2025-01-15", "2025-07-15"].map((day) => parseTime(day, zone).Format("MST"))).toEqual(expected);
});

test("what is written in one of Go's layouts reads back as the same instant", () => {
  const layouts = fc.constantFrom(
    "2006-01-02T15:04:05.999Z07:00",
    "Mon, 02 Jan 2006 15:04:05.000 -0700",
    "2006-01-02 15:04:05.999999999 -0700 MST",
  );
  const zones = fc.constantFrom("UTC", "-03:30", "Europe/Oslo", "America/Sao_Paulo");
  const property = fc.property(fc.integer({ min: 0, max: 4e12 }), zones, layouts, (millis, zone, layout) => {
    expect(parseTime(Time.at(millis, zone).format(layout), "Asia/Tokyo")?.millis).toBe(millis);
  });
  fc.assert(property, seeded);
});

test("a duration reads back as it prints", () => {
  const property = fc.property(fc.bigInt(-(2n ** 62n), 2n ** 62n), (nanos) => {
    expect(parseDuration(new Duration(nanos).String())?.nanos).toBe(nanos);
  });
  fc.assert(property, seeded);
});

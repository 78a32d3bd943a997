import { Duration, parseDuration } from "../go/time/duration.ts";
import { formatInLocale } from "../go/time/locale.ts";
import { Time } from "../go/time/time.ts";
import { namedZone, offsetZone, type Zone } from "../go/time/zone.ts";
import { describe, toText, toTime, toWhole } from "../go/values/cast.ts";
import type { Value } from "../go/values/value.ts";
import { SiteError } from "../support/error.ts";
import { localeOf } from "./lang.ts";
import { namespace } from "./namespace.ts";

const unitNames = new Map([
  ["hour", "h"],
  ["minute", "m"],
  ["second", "s"],
  ["millisecond", "ms"],
  ["microsecond", "us"],
  ["nanosecond", "ns"],
]);

/** Hugo leaves a time that passes through here with whole seconds and a bare offset. */
function asTime(value: Value, zone: Zone): Time {
  if (!(value instanceof Time)) return toTime(value, zone);
  return value.derived(
    "whole",
    ({ seconds, offset }) => new Time(seconds, 0, offset === 0 ? "UTC" : offsetZone(offset)),
  );
}

function duration(unit: string, count: Value): Duration {
  const one = /^\D+$/.test(unit) && parseDuration(`1${unitNames.get(unit) ?? unit}`);
  if (!one) throw new SiteError(`"${unit}" is not a unit of duration: use ${[...unitNames.keys()].join(", ")}`);
  return new Duration(one.nanos * BigInt(toWhole(count)));
}

export const timeFunctions = namespace("time", {
  "AsTime time": ({ config }, value, zone = config.timeZone) => asTime(value, namedZone(toText(zone))),
  "Duration duration": (_, unit, count) => duration(toText(unit), count),
  "Format dateFormat": (context, layout, value) => {
    const time = asTime(value, namedZone(context.config.timeZone));
    const [text, locale] = [toText(layout), localeOf(context)];
    return time.reading(`${text} in ${locale}`, (at) => formatInLocale(at, text, locale));
  },
  In: (_, zone, time) => {
    if (!(time instanceof Time)) throw new SiteError(`expected a time, not ${describe(time)}: use time.AsTime first`);
    return time.inZone(namedZone(toText(zone)));
  },
  "Now now": (context) => context.now(),
  ParseDuration: (_, text) => {
    const parsed = parseDuration(toText(text));
    if (!parsed) throw new SiteError(`invalid duration ${describe(text)}: write it as "1h30m", "45s" or "300ms"`);
    return parsed;
  },
});

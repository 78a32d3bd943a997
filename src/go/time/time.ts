import { SiteError } from "../../support/error.ts";
import { Float, GoObject, narrow, Safe, type Value } from "../values/value.ts";
import { type CalendarNames, dayOfYear, englishNames, startOfDay, type WallClock, wallClock } from "./calendar.ts";
import { Duration, nanosOf, nanosPerSecond } from "./duration.ts";
import { formatLayout } from "./layout.ts";
import { readTime } from "./parse.ts";
import { abbreviationAt, instantOf, isSummerTime, locationName, offsetAt, type Zone } from "./zone.ts";

const yearOne = -62_135_596_800;

/** A Month or a Weekday: an int that prints as its name. */
class NamedInt extends GoObject {
  readonly #type: string;
  readonly #number: number;
  readonly #name: string;

  constructor(type: string, number: number, name = "") {
    super();
    this.#type = type;
    this.#number = number;
    this.#name = name;
  }

  get typeName(): string {
    return this.#type;
  }

  override primitive(): number {
    return this.#number;
  }

  override toJson(): Value {
    return this.#number;
  }

  override equals(other: Value): boolean {
    return other instanceof NamedInt && other.#number === this.#number;
  }

  String(): string {
    return this.#name;
  }
}

class Location extends GoObject {
  readonly zone: Zone;

  constructor(zone: Zone) {
    super();
    this.zone = zone;
  }

  get typeName(): string {
    return "*time.Location";
  }

  override equals(other: Value): boolean {
    return other instanceof Location && other.zone === this.zone;
  }

  String(): string {
    return locationName(this.zone);
  }
}

/** A time is read several times in a row. A clock kept with each would outweigh the dates of a large site. */
let lastRead: { readonly seconds: number; readonly clock: WallClock } | undefined;

/** Go's time.Time: an instant, to the nanosecond, and the zone in which it is shown. */
export class Time extends GoObject {
  /** No date at all: the first instant of the year 1. */
  static readonly zero: Time = new Time(yearOne, 0, "UTC");

  static at(millis: number, zone: Zone = "UTC"): Time {
    const seconds = Math.floor(millis / 1000);
    return new Time(seconds, Math.floor((millis - seconds * 1000) * 1000) * 1000, zone);
  }

  /** Since 1970. */
  readonly seconds: number;
  /** Within the second. */
  readonly nanos: number;
  readonly zone: Zone;

  constructor(seconds: number, nanos: number, zone: Zone) {
    super();
    this.seconds = seconds;
    this.nanos = nanos;
    this.zone = zone;
  }

  get typeName(): string {
    return "time.Time";
  }

  /** Whole milliseconds since 1970. */
  get millis(): number {
    return this.seconds * 1000 + Math.floor(this.nanos / 1e6);
  }

  /** Seconds east of Greenwich. */
  get offset(): number {
    return offsetAt(this.zone, this.seconds);
  }

  get abbreviation(): string {
    return abbreviationAt(this.zone, this.seconds);
  }

  get clock(): WallClock {
    const seconds = this.seconds + this.offset;
    if (lastRead?.seconds !== seconds) lastRead = { seconds, clock: wallClock(seconds) };
    return lastRead.clock;
  }

  inZone(zone: Zone): Time {
    return new Time(this.seconds, this.nanos, zone);
  }

  /** Negative if this is the earlier. */
  compare(other: Time): number {
    const a = this.comparedWith(other);
    const b = other.comparedWith(this);
    return Math.sign(a.seconds - b.seconds || a.nanos - b.nanos);
  }

  /** As `compare`, to the second, which is how `lt` and `where` see times. */
  compareSeconds(other: Time): number {
    return Math.sign(this.comparedWith(other).seconds - other.comparedWith(this).seconds);
  }

  // These three let a RunningTime see what is made of it. `name` must tell one function from every other.

  comparedWith(_other: Time): Time {
    return this;
  }

  reading<T>(_name: string, read: (time: Time) => T): T {
    return read(this);
  }

  derived(_name: string, make: (time: Time) => Time): Time {
    return make(this);
  }

  format(layout: string, names: CalendarNames = englishNames): string {
    return formatLayout(layout, this, names);
  }

  /** To `eq`, unlike `.Equal`, the same instant in another zone is another time. */
  override equals(other: Value): boolean {
    return other instanceof Time && this.compare(other) === 0 && other.zone === this.zone;
  }

  override identity(): string {
    return `${this.seconds}.${this.nanos} ${this.zone}`;
  }

  override toJson(): string {
    return this.format("2006-01-02T15:04:05.999999999Z07:00");
  }

  String(): string {
    return this.format("2006-01-02 15:04:05.999999999 -0700 MST");
  }

  Format(layout: Value): string {
    if (layout instanceof Safe) return this.format(layout.text);
    if (typeof layout !== "string") throw new SiteError('Format needs a layout, such as "2006-01-02"');
    return this.format(layout);
  }

  IsZero(): boolean {
    return this.seconds === yearOne && this.nanos === 0;
  }

  IsDST(): boolean {
    return isSummerTime(this.zone, this.seconds);
  }

  Year(): number {
    return this.clock.year;
  }

  Month(): GoObject {
    return new NamedInt("time.Month", this.clock.month, englishNames.months[this.clock.month - 1]);
  }

  Day(): number {
    return this.clock.day;
  }

  Weekday(): GoObject {
    return new NamedInt("time.Weekday", this.clock.weekday, englishNames.weekdays[this.clock.weekday]);
  }

  YearDay(): number {
    return dayOfYear(this.clock);
  }

  Hour(): number {
    return this.clock.hour;
  }

  Minute(): number {
    return this.clock.minute;
  }

  Second(): number {
    return this.clock.second;
  }

  Nanosecond(): number {
    return this.nanos;
  }

  Unix(): number {
    return this.seconds;
  }

  UnixMilli(): number {
    return this.millis;
  }

  UnixMicro(): Value {
    return narrow(BigInt(this.seconds) * 1_000_000n + BigInt(Math.floor(this.nanos / 1000)));
  }

  UnixNano(): Value {
    return narrow(BigInt.asIntN(64, this.#nanosSince(0)));
  }

  UTC(): Time {
    return this.inZone("UTC");
  }

  Local(): Time {
    return this.inZone("Local");
  }

  Location(): GoObject {
    return new Location(this.zone);
  }

  In(location: Value): Time {
    if (!(location instanceof Location)) throw new SiteError("In needs a time's Location: for a name, use time.In");
    return this.inZone(location.zone);
  }

  After(other: Value): boolean {
    return this.Compare(other) > 0;
  }

  Before(other: Value): boolean {
    return this.Compare(other) < 0;
  }

  Equal(other: Value): boolean {
    return this.Compare(other) === 0;
  }

  Compare(other: Value): number {
    return this.compare(timeArgument(other));
  }

  Add(duration: Value): Time {
    const nanos = this.#nanosSince(0) + nanosOf(duration);
    const within = modulo(nanos, nanosPerSecond);
    return new Time(Number((nanos - within) / nanosPerSecond), Number(within), this.zone);
  }

  AddDate(addedYears: Value, addedMonths: Value, addedDays: Value): Time {
    // A number from JSON is a float, though it be whole.
    const whole = (value: Value) => (value instanceof Float && Number.isInteger(value.value) ? value.value : value);
    const [years, months, days] = [addedYears, addedMonths, addedDays].map(whole);
    if (typeof years !== "number" || typeof months !== "number" || typeof days !== "number") {
      throw new SiteError("AddDate needs three whole numbers: years, months and days");
    }
    const { year, month, day, hour, minute, second } = this.clock;
    const wall = startOfDay(year + years, month + months, day + days) + hour * 3600 + minute * 60 + second;
    if (Number.isNaN(wall)) throw new SiteError("AddDate went more than 270,000 years from 1970");
    return new Time(instantOf(wall, this.zone), this.nanos, this.zone);
  }

  Sub(other: Value): Duration {
    return new Duration(this.#nanosSince(0) - timeArgument(other).#nanosSince(0));
  }

  Round(multiple: Value): Time {
    const step = nanosOf(multiple);
    return step > 0n ? this.Add(step / 2n).Truncate(step) : this;
  }

  Truncate(multiple: Value): Time {
    const step = nanosOf(multiple);
    return step > 0n ? this.Add(-modulo(this.#nanosSince(yearOne), step)) : this;
  }

  #nanosSince(seconds: number): bigint {
    return BigInt(this.seconds - seconds) * nanosPerSecond + BigInt(this.nanos);
  }
}

const modulo = (number: bigint, divisor: bigint): bigint => ((number % divisor) + divisor) % divisor;

function timeArgument(value: Value): Time {
  if (value instanceof Time) return value;
  throw new SiteError("expected a time: convert the value with time.AsTime");
}

/** Reads a date as authors write it. One without an offset is in the default zone. */
export function parseTime(text: string, defaultZone: Zone = "UTC"): Time | undefined {
  const parsed = readTime(text, defaultZone);
  return parsed && new Time(parsed.seconds, parsed.nanos, parsed.zone);
}

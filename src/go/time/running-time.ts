import { Lru } from "../../support/lru.ts";
import { numberOf } from "../values/cast.ts";
import type { Value } from "../values/value.ts";
import { nanosOf } from "./duration.ts";
import { Time } from "./time.ts";
import type { Zone } from "./zone.ts";

/** Learns how long the things that a template made of `now` stay true. */
export interface ClockWatcher {
  /** Something that was read changes at this instant. */
  expiresAt(millis: number): void;
  /** Something that was read changes within minutes, or at an instant that cannot be told. */
  markVolatile(): void;
}

const SECOND = 1000;
const DAY = 86_400 * SECOND;
/** A reading that changes more often than hourly, such as the minute, is not worth an expiry. */
const SHORTEST_LIFE = 3600 * SECOND;
/** The shortest stretch of summer or winter time is longer than this, so no step passes over one. */
const LONGEST_STEP = 28 * DAY;
const HORIZON = 400 * DAY;
/** Adding months moves the last days of a month by up to three days more or less. */
const MONTH_END_SLACK = 4 * DAY;

/** The first whole second after `from` at which `read` gives something else, or the horizon. */
function nextChange(from: number, read: (millis: number) => unknown): number {
  const value = read(from);
  let same = Math.floor(from / SECOND) * SECOND;
  let step = SECOND;
  for (; read(same + step) === value; step = Math.min(2 * step, LONGEST_STEP)) {
    same += step;
    if (same - from > HORIZON) return same;
  }
  let other = same + step;
  while (other - same > SECOND) {
    const middle = same + Math.floor((other - same) / 2 / SECOND) * SECOND;
    if (read(middle) === value) same = middle;
    else other = middle;
  }
  return other;
}

interface Life {
  readonly from: number;
  readonly until: number;
  readonly isVolatile: boolean;
}

/** Every page of a site makes the same few readings, and finding a change takes some fifty of them. */
const lives = new Lru<Life>(200);

function lifeOf(name: string, now: number, read: (millis: number) => unknown): Life {
  const known = lives.get(name);
  if (known && known.from <= now && now < known.until) return known;
  const until = nextChange(now, read);
  const life = { from: now, until, isVolatile: nextChange(until, read) - until < SHORTEST_LIFE };
  lives.set(name, life);
  return life;
}

/** How a time follows from the clock. */
interface Derivation {
  readonly name: string;
  readonly slack: number;
  at(millis: number): Time;
}

const LOCAL: Derivation = { name: "now", slack: 0, at: (millis) => Time.at(millis, "Local") };

/**
 * The time that `now` gives a template, or one made from it. Calendar readings and comparisons tell the watcher when
 * their results will change, so that a page which prints `now.Year` lasts until the new year. Any other use reaches
 * `seconds` or `nanos`, and makes the page volatile.
 */
export class RunningTime extends Time {
  readonly #now: number;
  readonly #watcher: ClockWatcher;
  readonly #derivation: Derivation;
  readonly #fixed: Time;

  constructor(now: number, watcher: ClockWatcher, derivation = LOCAL) {
    const fixed = derivation.at(now);
    super(0, 0, fixed.zone);
    this.#now = now;
    this.#watcher = watcher;
    this.#derivation = derivation;
    this.#fixed = fixed;
    for (const field of ["seconds", "nanos"] as const) {
      const get = () => {
        watcher.markVolatile();
        return fixed[field];
      };
      Object.defineProperty(this, field, { get });
    }
  }

  override reading<T>(name: string, read: (time: Time) => T): T {
    const { name: source, at } = this.#derivation;
    const { until, isVolatile } = lifeOf(`${source} ${name}`, this.#now, (millis) => read(at(millis)));
    if (isVolatile) this.#watcher.markVolatile();
    else this.#watcher.expiresAt(until);
    return read(this.#fixed);
  }

  override comparedWith(other: Time): Time {
    const { slack } = this.#derivation;
    const ahead = other.millis - this.#fixed.millis;
    if (Math.abs(ahead) <= slack + SECOND) this.#watcher.markVolatile();
    // Some comparisons ignore fractions, so the result may change from the start of the other's second.
    else if (ahead > 0) this.#watcher.expiresAt(Math.floor((this.#now + ahead - slack) / SECOND) * SECOND);
    return this.#fixed;
  }

  override derived(name: string, make: (time: Time) => Time, slack = 0): Time {
    const from = this.#derivation;
    return new RunningTime(this.#now, this.#watcher, {
      name: `${from.name} ${name}`,
      slack: from.slack + slack,
      at: (millis) => make(from.at(millis)),
    });
  }

  override inZone(zone: Zone): Time {
    return this.derived(`in ${zone}`, (time) => time.inZone(zone));
  }

  override Add(duration: Value): Time {
    return this.derived(`plus ${nanosOf(duration)}`, (time) => time.Add(duration));
  }

  override AddDate(years: Value, months: Value, days: Value): Time {
    const name = `plus ${[years, months, days].map(numberOf)}`;
    return this.derived(name, (time) => time.AddDate(years, months, days), MONTH_END_SLACK);
  }

  override Format(layout: Value): string {
    return typeof layout === "string" ? this.reading(layout, (time) => time.Format(layout)) : super.Format(layout);
  }

  override IsZero(): boolean {
    return this.#fixed.IsZero();
  }

  override Year(): number {
    return this.reading("2006", (time) => time.Year());
  }

  override Month() {
    this.Format("1");
    return this.#fixed.Month();
  }

  override Day(): number {
    return this.reading("2", (time) => time.Day());
  }

  override Weekday() {
    this.Day();
    return this.#fixed.Weekday();
  }

  override YearDay(): number {
    this.Day();
    return this.#fixed.YearDay();
  }

  override Hour(): number {
    return this.reading("15", (time) => time.Hour());
  }
}

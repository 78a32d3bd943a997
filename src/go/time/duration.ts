import { SiteError } from "../../support/error.ts";
import { Float, GoObject, narrow, type Value } from "../values/value.ts";

const microsecond = 1000n;
const millisecond = 1_000_000n;
export const nanosPerSecond = 1_000_000_000n;
const minute = 60n * nanosPerSecond;
const hour = 60n * minute;
const longest = 2n ** 63n - 1n;

const units: Readonly<Record<string, bigint>> = {
  ns: 1n,
  us: microsecond,
  µs: microsecond,
  μs: microsecond,
  ms: millisecond,
  s: nanosPerSecond,
  m: minute,
  h: hour,
};

const magnitude = (nanos: bigint): bigint => (nanos < 0n ? -nanos : nanos);

function decimal(nanos: bigint, unit: bigint): string {
  const fraction = (unit + (nanos % unit)).toString().slice(1).replace(/0+$/, "");
  return fraction ? `${nanos / unit}.${fraction}` : `${nanos / unit}`;
}

function describe(nanos: bigint): string {
  if (nanos === 0n) return "0s";
  if (nanos < microsecond) return `${nanos}ns`;
  if (nanos < millisecond) return `${decimal(nanos, microsecond)}µs`;
  if (nanos < nanosPerSecond) return `${decimal(nanos, millisecond)}ms`;
  const hours = nanos >= hour ? `${nanos / hour}h` : "";
  const minutes = nanos >= minute ? `${(nanos % hour) / minute}m` : "";
  return `${hours}${minutes}${decimal(nanos % minute, nanosPerSecond)}s`;
}

/** Go's time.Duration: nanoseconds, which stop at about 292 years either way. */
export class Duration extends GoObject {
  readonly nanos: bigint;

  constructor(nanos: bigint) {
    super();
    this.nanos = nanos > longest ? longest : nanos < -longest - 1n ? -longest - 1n : nanos;
  }

  get typeName(): string {
    return "time.Duration";
  }

  override primitive(): number | bigint {
    return narrow(this.nanos);
  }

  override toJson(): Value {
    return narrow(this.nanos);
  }

  override equals(other: Value): boolean {
    return other instanceof Duration && other.nanos === this.nanos;
  }

  String(): string {
    return (this.nanos < 0n ? "-" : "") + describe(magnitude(this.nanos));
  }

  Abs(): Duration {
    return new Duration(magnitude(this.nanos));
  }

  Hours(): Float {
    return this.#measuredIn(hour);
  }

  Minutes(): Float {
    return this.#measuredIn(minute);
  }

  Seconds(): Float {
    return this.#measuredIn(nanosPerSecond);
  }

  Milliseconds(): Value {
    return narrow(this.nanos / millisecond);
  }

  Microseconds(): Value {
    return narrow(this.nanos / microsecond);
  }

  Nanoseconds(): Value {
    return narrow(this.nanos);
  }

  Round(multiple: Value): Duration {
    const step = nanosOf(multiple);
    if (step <= 0n) return this;
    return new Duration(this.nanos + (this.nanos < 0n ? -step : step) / 2n).Truncate(multiple);
  }

  Truncate(multiple: Value): Duration {
    const step = nanosOf(multiple);
    return step <= 0n ? this : new Duration(this.nanos - (this.nanos % step));
  }

  #measuredIn(unit: bigint): Float {
    return new Float(Number(this.nanos / unit) + Number(this.nanos % unit) / Number(unit));
  }
}

/** An argument of type Duration, for which a bare int counts nanoseconds. */
export function nanosOf(value: Value): bigint {
  if (value instanceof Duration) return value.nanos;
  if (typeof value === "number" || typeof value === "bigint") return BigInt(value);
  throw new SiteError('expected a duration: make one with time.ParseDuration "1h30m"');
}

/** Reads Go's notation, such as `1h30m` or `-1.5s`. */
export function parseDuration(text: string): Duration | undefined {
  const body = text.replace(/^[+-]/, "");
  if (body === "0") return new Duration(0n);
  const term = /(?=\.?\d)(\d{0,20})(?:\.(\d{0,30}))?(ns|[uµμm]s|[smh])/y;
  let nanos = 0n;
  do {
    const match = term.exec(body);
    if (!match) return undefined;
    const [, whole = "", fraction = "", unit = ""] = match;
    nanos += (BigInt(whole + fraction) * (units[unit] as bigint)) / 10n ** BigInt(fraction.length);
  } while (term.lastIndex < body.length);
  return nanos > longest ? undefined : new Duration(text.startsWith("-") ? -nanos : nanos);
}

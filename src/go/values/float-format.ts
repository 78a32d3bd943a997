/** The number 0.`digits` × 10^`point`. Zero has no digits. */
interface Decimal {
  readonly digits: string;
  readonly point: number;
}

function decimal(digits: string, point: number): Decimal {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end === 0 ? { digits: "", point: 1 } : { digits: digits.slice(0, end), point };
}

function shortest(size: number): Decimal {
  const [mantissa = "", exponent] = size.toExponential().split("e");
  return decimal(mantissa.replace(".", ""), Number(exponent) + 1);
}

/** The number as mantissa × 2^power. */
function binary(size: number): [mantissa: bigint, power: number] {
  const [bits = 0n] = new BigUint64Array(Float64Array.of(size).buffer);
  const exponent = Number(bits >> 52n);
  return [BigInt.asUintN(52, bits) | (exponent ? 1n << 52n : 0n), Math.max(exponent, 1) - 1075];
}

function exact(size: number): Decimal {
  const [mantissa, power] = binary(size);
  const digits = String(power >= 0 ? mantissa << BigInt(power) : mantissa * 5n ** BigInt(-power));
  return decimal(digits, digits.length + Math.min(power, 0));
}

/** Go rounds a tie to even, where `toFixed` rounds it up. */
function round({ digits, point }: Decimal, count: number): Decimal {
  if (count >= digits.length) return { digits, point };
  if (count < 0) return decimal("", 0);
  const kept = BigInt(digits.slice(0, count));
  const rest = digits.slice(count);
  const result = String(rest > "5" || (rest === "5" && kept % 2n === 1n) ? kept + 1n : kept);
  return decimal(result, point + result.length - count);
}

const exponentText = (exponent: number): string =>
  (exponent < 0 ? "-" : "+") + String(Math.abs(exponent)).padStart(2, "0");

const withFraction = (whole: string, fraction: string): string => (fraction ? `${whole}.${fraction}` : whole);

function scientific({ digits, point }: Decimal, places: number): string {
  return `${withFraction(digits[0] ?? "0", digits.slice(1).padEnd(places, "0"))}e${exponentText(point - 1)}`;
}

function fixed({ digits, point }: Decimal, places: number): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, "0") : "0";
  return withFraction(whole, (point > 0 ? digits.slice(point) : "0".repeat(-point) + digits).padEnd(places, "0"));
}

function hexadecimal(size: number, precision: number | undefined): string {
  const [mantissa, power] = binary(size);
  const fraction = BigInt.asUintN(52, mantissa).toString(16).padStart(13, "0");
  const shown =
    precision === undefined ? fraction.replace(/0+$/, "") : fraction.slice(0, precision).padEnd(precision, "0");
  return `0x${withFraction(String(mantissa >> 52n), shown)}p${exponentText(size ? power + 52 : 0)}`;
}

/** A finite number without its sign, as one of the verbs b, e, f, g and x writes it. */
export function formatFloat(size: number, verb: string, precision: number | undefined, keepZeros: boolean): string {
  const places = precision ?? 6;
  if (verb === "x") return hexadecimal(size, precision);
  if (verb === "e") return scientific(round(exact(size), places + 1), places);
  if (verb === "b") {
    const [mantissa, power] = binary(size);
    return `${mantissa}p${power < 0 ? "" : "+"}${power}`;
  }
  if (verb === "f") {
    const whole = exact(size);
    return fixed(round(whole, whole.point + places), places);
  }
  const significant = places || 1;
  const number = precision === undefined ? shortest(size) : round(exact(size), significant);
  const shown = keepZeros ? significant : 0;
  const exponent = number.point - 1;
  return exponent < -4 || exponent >= significant ? scientific(number, shown - 1) : fixed(number, shown - number.point);
}

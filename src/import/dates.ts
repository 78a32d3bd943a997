import { readTime } from "../go/time/parse.ts";
import { Time } from "../go/time/time.ts";
import { withIsoDay } from "../go/time/year-first.ts";
import { namedZone } from "../go/time/zone.ts";
import { SiteError } from "../support/error.ts";

/** The zones that RFC 822 names. Elsewhere an abbreviation is too vague to set an offset. */
const HOURS_BEHIND: Record<string, number> = {
  UT: 0,
  UTC: 0,
  GMT: 0,
  EDT: 4,
  EST: 5,
  CDT: 5,
  CST: 6,
  MDT: 6,
  MST: 7,
  PDT: 7,
  PST: 8,
};

export interface PostDate {
  /** As front matter has it. */
  readonly text: string;
  readonly milliseconds: number;
}

/** `zone` is the one to write the date in, instead of its own. */
export function readDate(text: string, zone?: string): PostDate | undefined {
  const numeric = withIsoDay(text.trim()).replace(/(?<=:\d\d )[A-Z]{2,3}$/, (name) =>
    name in HOURS_BEHIND ? `-0${HOURS_BEHIND[name]}00` : name,
  );
  const parsed = readTime(numeric, "UTC");
  if (!parsed) return undefined;
  // One without an offset stays so, and is then in the site's zone.
  const hasOffset = readTime(numeric, "Asia/Tokyo")?.seconds === parsed.seconds;
  const time = new Time(parsed.seconds, parsed.nanos, (hasOffset && zone) || parsed.zone);
  return {
    text: time.format(`2006-01-02T15:04:05.999${hasOffset ? "Z07:00" : ""}`),
    milliseconds: parsed.seconds * 1000,
  };
}

/** Undefined for a name that the time zone database lacks. The dates then stay in UTC. */
export function knownZone(name: string | undefined): string | undefined {
  try {
    return name ? namedZone(name) : undefined;
  } catch (error) {
    if (error instanceof SiteError) return undefined;
    throw error;
  }
}

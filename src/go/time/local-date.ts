import { SiteError } from "../../support/error.ts";
import { parseTime, Time } from "./time.ts";
import { instantOf, type Zone } from "./zone.ts";

/** A TOML date, or date and time, that has no offset. It counts as UTC until it is placed in the site's zone. */
export class LocalDate extends Time {
  readonly text: string;

  constructor(text: string) {
    const time = parseTime(text);
    if (!time) throw new SiteError(`${text} is not a date: check its month and day`);
    super(time.seconds, time.nanos, "UTC");
    this.text = text;
  }

  override get typeName(): string {
    return this.text.includes("T") ? "toml.LocalDateTime" : "toml.LocalDate";
  }

  /** The instant at which this zone's clocks show it. */
  placeIn(zone: Zone): Time {
    return new Time(instantOf(this.seconds, zone), this.nanos, zone);
  }

  override toJson(): string {
    return this.text;
  }

  override String(): string {
    return this.text;
  }
}

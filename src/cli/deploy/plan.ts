import { isPlan, type Plan } from "../../worker/plans.ts";
import { CommandError } from "../command.ts";

export function readPlan(flag: string, value: string | undefined): Plan | undefined {
  if (value === undefined || isPlan(value)) return value;
  throw new CommandError(`${flag} takes "free" or "paid", and not "${value}"`);
}

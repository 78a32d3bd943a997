import { type Mark, scan } from "../rule.ts";

const SECTION: Mark = [/^[ \t]*\[.*\]$/m, "k"];
const SETTING: Mark = [/([^\s=][^=\n]*)(?:(=)(.*))?/, "na", "o", "s"];

export const ini = scan([/[#;].*/, "c1"], SECTION, SETTING);
export const systemd = scan([/[#;].*/, "c"], SECTION, SETTING);
export const properties = scan([/[!#;].*/, "c1"], [/([^\s:=]+)[ \t]*([:=]?)(.*)/, "na", "o", "s"]);

export type { HiddenReason } from "./visibility/rules.ts";

import type { Around } from "./world.ts";

/** Each takes the operation that it strikes. A kill strikes all later ones too. */
export const FAULTS: Record<string, (operation: () => unknown) => never> = {
  fails() {
    throw new Error("We encountered an internal error. Please try again. (10001)");
  },
  "takes effect but fails"(operation) {
    operation();
    throw new Error("Network connection lost.");
  },
  "is told to slow down"() {
    throw new Error("Reduce your concurrent request rate for the same object. (10058)");
  },
  "is killed"() {
    throw new Error("killed");
  },
};

export function strike(fault: string, at: number) {
  const state = { count: 0, struck: "" };
  const around: Around = (name, operation) => {
    const index = state.count++;
    if (index === at) state.struck = name;
    return index === at || (index > at && fault === "is killed") ? FAULTS[fault](operation) : operation();
  };
  return { around, state };
}

import { closestName } from "../../support/closest.ts";
import { builtins } from "./builtins.ts";

type Table = ReadonlyMap<string, unknown>;

/** Functions that the compiler handles itself, since they choose when their arguments are evaluated. */
const specialForms = ["and", "or", "try", "return"];

const isNamespace = (name: string, functions: Table): boolean =>
  functions.keys().some((key) => key[name.length] === "." && key.startsWith(name));

export function isKnownName(name: string, functions: Table): boolean {
  return functions.has(name) || builtins.has(name) || specialForms.includes(name) || isNamespace(name, functions);
}

export function unknownFunction(name: string, functions: Table): string {
  const guess = closestName(name, [...functions.keys(), ...builtins.keys(), ...specialForms]);
  return `function "${name}" is not defined; ${guess ? `did you mean "${guess}"?` : "check its spelling"}`;
}

import { hugoVariablesIn } from "../../config/variables.ts";
import { npmRegistry } from "../local/network.ts";

/** These are for the command line itself. */
const NOT_THE_WORKERS = ["DECKLE_URL", "DECKLE_RERUN"];

/** The `DECKLE_*` and `HUGO_*` variables of this process, which become the Worker's secrets. */
export async function readSecrets(): Promise<Record<string, string>> {
  const secrets: Record<string, string> = { ...hugoVariablesIn(process.env) };
  for (const [name, value] of Object.entries({ ...process.env, DECKLE_NPM_REGISTRY: await npmRegistry() })) {
    if (value && name.startsWith("DECKLE_") && !NOT_THE_WORKERS.includes(name)) secrets[name] = value;
  }
  return secrets;
}

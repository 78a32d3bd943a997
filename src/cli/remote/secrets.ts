/** These are for the command line itself. */
const NOT_THE_WORKERS = ["DECKLE_URL", "DECKLE_RERUN"];

/** The `DECKLE_*` variables of this process, which become the Worker's secrets. */
export function readSecrets(): Record<string, string> {
  const secrets: Record<string, string> = {};
  for (const [name, value] of Object.entries(process.env)) {
    if (value && name.startsWith("DECKLE_") && !NOT_THE_WORKERS.includes(name)) secrets[name] = value;
  }
  return secrets;
}

/** The map's value for a key, which is made on first use. */
export function getOrMake<Key, Made>(map: Map<Key, Made>, key: Key, make: () => Made): Made {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as Made;
  const made = make();
  map.set(key, made);
  return made;
}

/** Keeps what is costly to make, such as Intl's objects. The keys must be few. */
export function memoize<Keys extends readonly (string | number)[], Made>(make: (...keys: Keys) => Made) {
  const made = new Map<string, Made>();
  return (...keys: Keys): Made => getOrMake(made, keys.join(" "), () => make(...keys));
}

const MOST_RECENT = 256;
const LONGEST_RECENT_KEY = 200;

/** For a pure function that every page calls with the same few texts. It forgets them all once there are many. */
export function memoizeRecent<Owner extends object, Made>(make: (owner: Owner, text: string) => Made) {
  const byOwner = new WeakMap<Owner, Map<string, Made>>();
  return (owner: Owner, text: string): Made => {
    let recent = byOwner.get(owner);
    const known = recent?.get(text);
    if (known !== undefined) return known;
    if (text.length > LONGEST_RECENT_KEY) return make(owner, text);
    if (!recent || recent.size >= MOST_RECENT) {
      recent = new Map();
      byOwner.set(owner, recent);
    }
    const made = make(owner, text);
    recent.set(text, made);
    return made;
  };
}

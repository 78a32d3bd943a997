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

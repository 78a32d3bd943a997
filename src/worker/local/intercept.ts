type Around = (method: string, args: unknown[], call: () => unknown) => unknown;

/** A binding whose every call goes through `around`. */
export function intercept<Binding extends object>(binding: Binding, around: Around): Binding {
  return new Proxy(binding, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function" || typeof name !== "string") return member;
      // An object's stub takes `member.apply` for a remote call of that name.
      return (...args: unknown[]) => around(name, args, () => Reflect.apply(member, target, args));
    },
  });
}

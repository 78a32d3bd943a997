/**
 * The half of the bridge that runs inside QuickJS. Only JSON text crosses it: a function travels as a number in its
 * own side's table. It evaluates to a function that takes the host's one entry point, and gives the guest's.
 */
export const GUEST_SCRIPT = `(function (askHost, environment) {
  const functions = [];
  const marks = new WeakMap();
  const marked = (target, mark) => (marks.set(target, mark), target);

  const pack = (value) => JSON.stringify([value], (key, item) => {
    if (item === undefined) return { $undefined: true };
    if (item instanceof RegExp) return { $regexp: [item.source, item.flags] };
    if (marks.has(item)) return marks.get(item);
    return typeof item === "function" ? { $guest: functions.push(item) - 1, fields: { ...item } } : item;
  });

  const unpack = (text) => JSON.parse(text, (key, item) => {
    if (item === null || typeof item !== "object") return item;
    if ("$undefined" in item) return undefined;
    if ("$regexp" in item) return new RegExp(...item.$regexp);
    if ("$guest" in item) return functions[item.$guest];
    if ("$bundled" in item) return bundled(item.$bundled);
    if (!("$host" in item)) return item;
    const stub = (...args) => unpack(askHost(item.$host, pack(args)));
    for (const name of item.aliases) stub[name] = stub;
    return marked(Object.assign(stub, item.fields), { $host: item.$host });
  })[0];

  function bundled(name) {
    const stub = marked((options) => marked({ isBundled: true }, { $bundled: name, options }), { $bundled: name });
    return Object.assign(stub, { isBundled: true, default: stub, purgeCSSPlugin: stub });
  }

  function absent(name) {
    const refuse = () => { throw new Error("the sandbox has no " + name); };
    const get = (_, key) => key === "__esModule" || typeof key === "symbol" ? undefined : absent(name + "." + key);
    // A bundled \`import\` copies a module's own keys and keeps its prototype, so the prototype must answer.
    return new Proxy(refuse, { get, getPrototypeOf: () => new Proxy({}, { get }) });
  }

  const modules = new Map();
  function require(name) {
    if (!modules.has(name)) {
      const found = unpack(askHost(0, pack([name])));
      modules.set(name, found.source ? run(found.source) : found.value ?? absent(name));
    }
    return modules.get(name);
  }

  function run(source) {
    const module = { exports: {} };
    new Function("module", "exports", "require", source)(module, module.exports, require);
    return module.exports;
  }

  const quiet = () => {};
  globalThis.global = globalThis;
  globalThis.console = { log: quiet, info: quiet, warn: quiet, error: quiet, debug: quiet };
  globalThis.process = { env: JSON.parse(environment), argv: [], platform: "linux", versions: {}, cwd: () => "/" };
  functions.push(run);

  return (number, args) => {
    const result = functions[number](...unpack(args));
    return result instanceof Promise ? result.then(pack) : pack(result);
  };
})`;

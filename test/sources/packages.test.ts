import { expect, test } from "vitest";
import { liveSite } from "../support/live-site.ts";
import { followingSite, gitHost, npmRegistry, setVariables, textAt } from "./support.ts";

const SITE = {
  "hugo.toml": '[[module.mounts]]\nsource = "node_modules/@ui/font/files"\ntarget = "static/fonts"',
  "package.json": JSON.stringify({
    dependencies: { "@ui/font": "^1.0.0", greet: "^1.0.0" },
    devDependencies: { prettier: "*" },
  }),
  "assets/main.js": 'import greeting from "greet"; console.log(greeting);',
  "layouts/home.html": '{{ (resources.Get "main.js" | js.Build (dict "minify" true)).Content | safeHTML }}',
};

async function stock() {
  const registry = await npmRegistry();
  const pins = {
    "@ui/font": await registry.add(
      "@ui/font",
      "1.0.0",
      { "files/a.txt": "first" },
      { scripts: { postinstall: "exit 1" } },
    ),
    greet: await registry.add(
      "greet",
      "1.0.0",
      { "index.js": 'export { default } from "word";' },
      { dependencies: { word: "2", cli: "1" } },
    ),
    word: await registry.add("word", "2.0.0", { "index.js": 'export default "locked";' }),
  };
  await registry.add("word", "2.1.0", { "index.js": 'export default "newest";' });
  return { registry, pins: Object.entries(pins) };
}

const npmLock = (pins) => ({
  "package-lock.json": JSON.stringify({
    packages: Object.fromEntries(pins.map(([name, pin]) => [`node_modules/${name}`, pin])),
  }),
});

const LOCKS = {
  npm: npmLock,
  pnpm: (pins) => ({
    "pnpm-lock.yaml": `packages:\n${pins.map(([name, { version, integrity }]) => `  '${name}@${version}':\n    resolution: {integrity: ${integrity}}\n`).join("")}`,
  }),
  yarn: (pins) => ({
    "yarn.lock": pins
      .map(
        ([name, pin]) =>
          `"${name}@*":\n  version "${pin.version}"\n  resolved "${pin.resolved}#0"\n  integrity ${pin.integrity}\n`,
      )
      .join("\n"),
  }),
  none: () => ({}),
};

test.each(Object.keys(LOCKS))(
  "what is mounted or imported comes as the lock file pins it, and no tool does: %s",
  async (kind) => {
    const { registry, pins } = await stock();
    const site = await liveSite({ ...SITE, ...LOCKS[kind](pins) });
    expect([await textAt(site), await textAt(site, "/fonts/a.txt")]).toEqual([
      expect.stringContaining(kind === "none" ? "newest" : "locked"),
      "first",
    ]);
    expect(registry.asked.splice(0).join()).not.toMatch(/prettier|cli/);
    await site.publish({ ...SITE, ...LOCKS[kind](pins), "content/a.md": "" });
    expect(registry.asked).toEqual([]);
  },
);

test("the registry of .npmrc is used from git, and its token is not stored", async () => {
  const [{ registry }, host] = [await stock(), await gitHost()];
  setVariables({ DECKLE_NPM_REGISTRY: `${host.url}/none` });
  const repository = host.create("site");
  repository.push({ ...SITE, ".npmrc": `registry=${registry.url}/\n//host/:_authToken=hunter2` });
  const site = await followingSite(repository);
  expect([await site.sync(), await site.text()]).toEqual(["", expect.stringContaining("newest")]);
  expect(
    site.world.keys("packs/").some((key) => Buffer.from(site.world.objects.get(key).bytes).includes("hunter2")),
  ).toBe(false);
});

test("a package that is not what the lock file pins, or leads outside its folder, is refused", async () => {
  const { registry, pins } = await stock();
  const site = await liveSite({ "layouts/home.html": "old" });
  const withGreet = (pin) => ({ ...SITE, ...npmLock([...pins, ["greet", pin]]) });
  const forged = { ...pins[1][1], integrity: pins[0][1].integrity.replace(/.{4}==$/, "AAAA==") };
  await expect(site.publish(withGreet(forged))).rejects.toThrow(/^package-lock\.json: .*greet@1\.0\.0.*integrity/);
  await expect(
    site.publish(withGreet(await registry.add("greet", "1.0.1", { "../../layouts/home.html": "x" }))),
  ).rejects.toThrow("outside its folder");
  expect(await textAt(site)).toBe("old");
});

test("a package that cannot be had is blamed for what follows, and is only a warning if nothing does", async () => {
  const { registry } = await stock();
  registry.faults.status = 503;
  const site = await liveSite({ "layouts/home.html": "old" });
  await expect(site.publish({ ...SITE, "hugo.toml": "" })).rejects.toThrow(
    /cannot find "greet".*package\.json: cannot download the npm package greet.*503/s,
  );
  const { warnings } = await site.publish({ ...SITE, "hugo.toml": "", "layouts/home.html": "new" });
  expect([await textAt(site), warnings[0].message]).toEqual(["new", expect.stringContaining("greet")]);
});

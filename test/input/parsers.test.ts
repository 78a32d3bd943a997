import fc from "fast-check";
import { expect, test } from "vitest";
import { SiteError } from "../../src/support/error.ts";
import { liveSite } from "../support/live-site.ts";
import { runs } from "../support/runs.ts";
import { mutationOf } from "./mutations.ts";
import { PARSERS, SITE } from "./parsers.ts";

const expectRefusal = (error: unknown) => expect(error).toBeInstanceOf(SiteError);

test.each(Object.entries(PARSERS))("%s: a slip gives a result or a SiteError", async (_, [read, ...samples]) => {
  for (const sample of samples) expect(await read(sample)).toBeDefined();
  const property = fc.asyncProperty(mutationOf(samples), async (text) => {
    try {
      await read(text);
    } catch (error) {
      expectRefusal(error);
    }
  });
  await fc.assert(property, runs(300));
});

test.each(Object.keys(SITE))("%s: a slip gives a site or a SiteError", async (file) => {
  const site = await liveSite(SITE);
  const render = async (text: string) => {
    await site.publish({ ...SITE, [file]: text });
    const { edition, context } = await site.open();
    return Array.fromAsync(edition.walk(context));
  };
  expect((await render(SITE[file])).length).toBeGreaterThan(10);
  const property = fc.asyncProperty(
    mutationOf([SITE[file]]),
    async (text) => void (await render(text).catch(expectRefusal)),
  );
  await fc.assert(property, runs(20));
});

import { expect, test } from "vitest";
import { liveSite } from "../support/live-site.ts";

const NOW = Date.UTC(2030, 2, 10, 9, 30);
const page = (title: string, date = "2030-01-01") => `---\ntitle: ${title}\ndate: ${date}\n---\nText of ${title}.`;

async function inputsOf(layout: string, files = {}) {
  const site = await liveSite(
    {
      "hugo.toml": 'baseURL = "https://example.org/"\nbuildFuture = true',
      "layouts/home.html": `home ${layout}`,
      "content/a.md": page("A"),
      "content/b.md": page("B", "2030-04-02T08:00:00Z"),
      ...files,
    },
    NOW,
  );
  const { inputs } = await site.get("/");
  // The second render takes summaries and cached partials from the first, and must count what they read.
  expect((await site.get("/")).inputs).toEqual(inputs);
  return inputs;
}

test.each([
  ["{{ now.UTC.Year }}", "2031-01-01T00:00:00Z"],
  ['{{ now.UTC.Format "January 2006" }}', "2030-04-01T00:00:00Z"],
  ['{{ now.UTC.Format "PM" }}', "2030-03-10T12:00:00Z"],
  ['{{ time.Format ":date_long" now.UTC }} {{ now.UTC.Year }}', "2030-03-11T00:00:00Z"],
  ['{{ (time.In "Asia/Kolkata" now).Weekday }}', "2030-03-10T18:30:00Z"],
  ['{{ (time.In "Europe/Berlin" now).Format "MST" }}', "2030-03-31T01:00:00Z"],
  ['{{ (now.UTC.Add (time.ParseDuration "24h")).Year }}', "2030-12-31T00:00:00Z"],
  ['{{ len (where site.RegularPages "Date" "le" now) }}', "2030-04-02T08:00:00Z"],
  ["{{ range site.RegularPages }}{{ gt .Date now }}{{ end }}", "2030-04-02T08:00:00Z"],
  ["{{ range site.RegularPages }}{{ .Date.Before now }}{{ end }}", "2030-04-02T08:00:00Z"],
  ['{{ partialCached "year" . }}{{ define "_partials/year" }}{{ now.UTC.Year }}{{ end }}', "2031-01-01T00:00:00Z"],
])("%s lasts until %s", async (layout, end) => {
  expect(await inputsOf(layout)).toMatchObject({ expiresAt: Date.parse(end), isVolatile: false });
});

test.each(["{{ now }}", "{{ now.Unix }}", '{{ now.Format "15:04" }}', "{{ now.Sub .Date }}", "{{ jsonify now }}"])(
  "%s is volatile",
  async (layout) => expect((await inputsOf(layout)).isVolatile).toBe(true),
);

test.each([
  ["{{ range site.RegularPages }}{{ .Title }}{{ end }}", []],
  ['{{ (site.GetPage "a").Summary }}', ["content/a.md"]],
  ['{{ (site.GetPage "b").RawContent }}', ["content/b.md"]],
  ['{{ readFile "content/b.md" }}', ["content/b.md"]],
  ['{{ range readDir "content" }}{{ .Size }}{{ end }}', ["content/a.md", "content/b.md"]],
  ["{{ range site.RegularPages.ByLength }}{{ .Title }}{{ end }}", ["content/a.md", "content/b.md"]],
  ['{{ partialCached "b" . }}{{ define "_partials/b" }}{{ (site.GetPage "b").Plain }}{{ end }}', ["content/b.md"]],
])("%s reads %j", async (layout, files) => {
  expect((await inputsOf(layout)).files.toSorted()).toEqual(files);
});

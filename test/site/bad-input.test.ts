import { expect, test } from "vitest";
import { site } from "./sites.ts";

test.each([
  ["p", "date: 05/06/2024", "is not a date"],
  ["p", "draft: maybe", "neither true nor false"],
  ["p", "aliases: [/]", "is the home page"],
  ["p", "url: https://other.org/", "give only the path"],
  ["p", "outputs: [pdf]", 'no output format "pdf"'],
  ["p", "menus: {main: {weight: heavy}}", "must be a number"],
  ["p", "sitemap: {priority: high}", "must be a number"],
  ["s/_index", "cascade: {target: {kind: pgae}, title: T}", "matches no kind of page"],
])("%s.md with %s is refused at its line", async (path, field, problem) => {
  const built = site("", { [`content/${path}.md`]: `---\ntitle: T\n${field}\n---\n` });
  await expect(built).rejects.toThrow(new RegExp(`^content/${path}.md:3: .*${problem}`));
});

test.each([
  ["gotmpl", '\n{{ .AddPage (dict "title" "T") }}', ':2:.*needs a "path"'],
  ["gotmpl", '\n{{ .AddPage (dict "path" "p" "kind" "pgae") }}', ":2:.*is not a kind of page"],
  ["gotmpl", "\n{{ site.RegularPages }}", ":2:.*no pages until its content adapters have run"],
  ["json", '[{"destination": "a"}, {}]', ': entry 2 has no "destination"'],
  ["yaml", "just text", ": it must hold or return a list"],
])("_content.%s with %j is refused", async (extension, text, problem) => {
  const file = `content/_content.${extension}`;
  await expect(site("", { [file]: text })).rejects.toThrow(new RegExp(`^${file}${problem}`));
});

test("a link to no page is an error, unless the site makes it a warning", async () => {
  const files = { "content/p.md": '{{< relref "gone" >}}' };
  await expect(site("", files, "{{ .Content }}")).rejects.toThrow(/^content\/p.md.*cannot link to "gone"/);
  const built = await site('refLinksErrorLevel = "warning"\nrefLinksNotFoundURL = "/lost"', files, "{{ .Content }}");
  expect([built.files["p/index.html"], ...built.warnings]).toEqual(["/lost", expect.stringContaining('"gone"')]);
});

import { expect, test } from "vitest";
import { ask, pages, site } from "./sites.ts";

test("a partial may name another from where it is", async () => {
  const files = {
    "layouts/_partials/card/whole.html": '{{ partial "./part.html" }} {{ partialCached "../part.html" . }}',
    "layouts/_partials/card/part.html": "near",
    "layouts/_partials/part.html": "far",
  };
  expect(await ask("", files, '{{ partial "card/whole.html" . }}')).toBe("near far");
});

test("partialCached runs once for each variant", async () => {
  const files = { "layouts/_partials/echo.html": "{{ . }}" };
  const template = '{{ partialCached "echo" 1 "a" }}{{ partialCached "echo" 2 "a" }}{{ partialCached "echo" 3 "b" }}';
  expect(await ask("", files, template)).toBe("113");
});

test("a deferred block sees what a shortcode stored after it", async () => {
  const files = {
    "content/p.md": "---\n---\n{{< maths >}}",
    "layouts/_shortcodes/maths.html": '{{ .Page.Store.Set "maths" true }}',
    "layouts/page.html": '{{ with (templates.Defer (dict "data" $)) }}{{ .Store.Get "maths" }}{{ end }}{{ .Content }}',
  };
  expect((await site("", files)).files["p/index.html"]).toBe("true");
});

test("a summary from front matter is there as written too", async () => {
  const template = "{{ range .Pages }}{{ .RawSummary }} {{ .Summary }}{{ end }}";
  expect(await ask("", pages({ p: "summary: '*s*'" }), template)).toBe("*s* <em>s</em>");
});

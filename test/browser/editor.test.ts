import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { encode } from "uqr";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { needsChromium, openTab, violations } from "../support/browser.ts";
import { deckle } from "../support/cli.ts";
import { DESKTOP, editorIn, PHONE } from "../support/editor.ts";
import { starterBlog, writeSite } from "../support/folders.ts";
import { startWorker, type TestWorker } from "../support/worker.ts";

const PHOTO = join(import.meta.dirname, "../../content/notes/ridges/ridges.jpg");
const EDITOR = "/_deckle/write";
/** Stands for a theme's script. */
const SCRIPTED = "<!doctype html><title>Idle</title><script>document.title = 'Ran at ' + origin</script>";

needsChromium();

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/*
 * One Worker has two names. The editor's is its own address, and `localhost` stands for the site's domain. The base URL
 * has no host, so that links stay at the name that was asked.
 */
let worker: TestWorker;
let domain: string;
let site: string;
beforeAll(async () => {
  const port = await freePort();
  worker = await startWorker({ port, variables: { DECKLE_EDITOR_URL: `http://127.0.0.1:${port}` } });
  domain = `http://localhost:${port}`;
  site = writeSite({ "static/scripted.html": SCRIPTED }, starterBlog());
  await worker.publish(site);
});
afterAll(() => worker.stop());

const linkOf = async (...flags: string[]) => (await worker.run("login", ...flags)).stdout.trim();
const statusOf = async (path: string) => (await worker.get(path)).status;
const cookieOf = async (link: string) => (await worker.get(link)).headers.get("set-cookie").split(";")[0];

async function openEditor(options = {}, mayFail?: RegExp) {
  const page = await openTab(worker.url, { timezoneId: "Asia/Tokyo", locale: "en-GB", ...options }, mayFail);
  await page.goto(await linkOf("--write"));
  return { page, ...editorIn(page) };
}

describe("writing", () => {
  test.for([
    ["phone", PHONE],
    ["desktop", DESKTOP],
  ])("on a %s, a post is written, previewed, scheduled, edited and deleted", async ([device, options]) => {
    const { page, field, press, told, save, open, go } = await openEditor(options);
    // What the editor's policy blocks is never requested, and shows only in the console.
    const blocked: string[] = [];
    page.on("console", (line) => line.text().includes("Content Security Policy") && blocked.push(line.text()));
    await page.reload();
    const checkLooks = async () => {
      expect(blocked).toEqual([]);
      expect(await violations(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(options.viewport.width);
    };
    const title = `Frost on a ${device}`;
    await field("Text").fill("It came *early*.");
    await press("Options");
    await field("Title").fill(title);
    await field("Tags").pressSequentially("garden, cold");
    await field("Tags").press("Enter");
    await page.locator("input[multiple]").setInputFiles(PHOTO);
    await field("Description of photo 1").fill("Five ridges");
    await field("Publish at").fill("2999-03-06T08:30");
    await checkLooks();

    await press("Preview");
    const frame = page.frameLocator("iframe");
    expect(await frame.locator(".h-entry em").innerText()).toBe("early");
    await expect
      .poll(() => frame.locator("html").evaluate((html) => getComputedStyle(html).getPropertyValue("--column")))
      .toBe("38rem");
    await expect
      .poll(() => frame.getByAltText("Five ridges").evaluate((image) => image.naturalWidth))
      .toBeGreaterThan(0);
    await checkLooks();
    const preview = await page.locator("iframe").getAttribute("src");
    expect(await statusOf(preview)).toBe(200);
    await press("Back to writing");
    await expect.poll(() => statusOf(preview), { timeout: 10_000 }).toBe(404);

    const path = await save("Schedule", "Scheduled for 6 Mar 2999, 08:30");
    expect(path).toBe(`/posts/frost-on-a-${device}/`);
    expect(await statusOf(path)).toBe(404);
    const query = new URLSearchParams({ path: `content${path}index.md` });
    expect(await (await worker.admin(`/_deckle/api/v1/sources/live/file?${query}`)).text()).toContain(
      "2999-03-05T23:30:00",
    );
    await go("Site");
    await page.getByRole("link", { name: path }).waitFor();
    await checkLooks();

    await open(`${title} scheduled`);
    expect(await field("Tags").inputValue()).toBe("garden, cold");
    await page.waitForFunction(() => document.querySelector("img").naturalWidth > 0);
    await field("Text").fill("It came *late*.");
    await press("Set to now");
    await save("Update", "Updated.");
    expect(await worker.text(path)).toMatch(/<em>late<\/em>.*alt="Five ridges".*\/tags\/cold\//s);
    await page.getByRole("link", { name: title }).waitFor();
    await checkLooks();

    await open(title);
    await press("Delete this post");
    await told("Deleted.");
    expect(await statusOf(path)).toBe(404);
    await press("Undo");
    await told("Restored.");
    expect(await worker.text(path)).toContain("<em>late</em>");
  });

  test("a note is one field and one tap, and its text stays text", async () => {
    const { page, field, told } = await openEditor(PHONE);
    await field("Text").waitFor();
    expect(await page.getByRole("textbox").count()).toBe(1);
    await page.keyboard.insertText("Swifts! {{< x >}} <b>");
    await page.getByRole("button", { name: "Publish" }).tap();
    await told("Published.");
    expect(await worker.text("/")).toContain("Swifts! {{&lt; x &gt;}} &lt;b&gt;");
    expect(await field("Text").inputValue()).toBe("");
  });

  test("photos come by paste, drop and camera, and what is no photo is refused", async () => {
    const { page, field, press, told, save } = await openEditor(PHONE, /\/save/);
    const bring = (kind: string, name: string, type: string, bytes = readFileSync(PHOTO)) =>
      field("Text").evaluate(
        (target, { kind, name, type, base64 }) => {
          const data = new DataTransfer();
          data.items.add(new File([Uint8Array.from(atob(base64), (one) => one.charCodeAt(0))], name, { type }));
          const Event = kind === "paste" ? ClipboardEvent : DragEvent;
          target.dispatchEvent(new Event(kind, { bubbles: true, clipboardData: data, dataTransfer: data }));
        },
        { kind, name, type, base64: bytes.toString("base64") },
      );
    await bring("paste", "a.jpg", "image/jpeg");
    await bring("drop", "b.jpg", "image/jpeg");
    await field("Camera").setInputFiles(PHOTO);
    await bring("drop", "c.txt", "text/plain");
    await told("c.txt is not a photo");
    await bring("drop", "d.svg", "image/svg+xml", Buffer.from("<svg xmlns='http://www.w3.org/2000/svg'/>"));
    await press("Publish");
    await told("SVG and HTML are refused");
    await press("Remove photo 4");
    await page.goto(await save("Publish", "Published."));
    const widths = () =>
      page.locator(".h-entry img").evaluateAll((images) => images.map((one) => one.naturalWidth > 0));
    await expect.poll(widths).toEqual([true, true, true]);
  });

  test("drafts and private posts are the owner's alone, and a search finds them", async () => {
    const { page, field, press, save, go } = await openEditor();
    await field("Text").fill("Half a thought on quinces");
    const draft = await save("Save draft", "Saved as a draft.");
    await field("Text").fill("My own medlars");
    await press("Options");
    await page.getByRole("combobox", { name: "Who sees it" }).selectOption("Only you");
    const own = await save("Publish", "Only you can see it.");
    expect([await statusOf(draft), await statusOf(own)]).toEqual([404, 404]);
    await page.getByRole("link", { name: "View it" }).click();
    await page.locator(".h-entry").getByText("My own medlars").last().waitFor();

    await page.goto(EDITOR);
    await go("Posts");
    for (const [words, found] of [
      ["medlars", [/My own medlars\s+Private/]],
      ["start h", [/Start here/]],
      ["xylophone", []],
      ["quinces", [/Half a thought on quinces\s+Draft/]],
    ]) {
      await field("Search posts").fill(words);
      await expect
        .poll(() => page.getByRole("listitem").allInnerTexts(), { timeout: 10_000 })
        .toEqual(found.map((one) => expect.stringMatching(one)));
    }
    await page.getByRole("link", { name: "quinces" }).click();
    await save("Publish", "Published.");
    expect(await statusOf(draft)).toBe(200);
  });

  test("the site's status rolls back, and forward again", async () => {
    const { page, field, save, go, told } = await openEditor();
    await field("Text").fill("Said in haste");
    const path = await save("Publish", "Published.");
    await go("Site");
    await page.getByRole("heading", { name: "All is well" }).waitFor();
    const newest = page.getByRole("button", { name: "Make live" }).first();
    await newest.click();
    await told("That release is live now.");
    expect(await statusOf(path)).toBe(404);
    await newest.click();
    await expect.poll(() => statusOf(path), { timeout: 10_000 }).toBe(200);
  });
});

describe("nothing is lost", () => {
  test("text and photos survive a closed tab and a failed request, and a lost answer posts once", async () => {
    const first = await openEditor();
    await first.field("Text").fill("Written in a tunnel");
    await first.page.locator("input[multiple]").setInputFiles(PHOTO);
    await first.page.route("**/save?", (route) => route.abort());
    await first.press("Publish");
    await first.told("The site cannot be reached.");
    const page = await first.page.context().newPage();
    await first.page.close();

    const { field, press, told, save } = editorIn(page);
    await page.goto(EDITOR);
    expect(await field("Text").inputValue()).toBe("Written in a tunnel");
    await page.waitForFunction(() => document.querySelector("img").naturalWidth > 0);
    await page.evaluate(() => {
      const plain = window.fetch;
      window.fetch = (...given) => {
        window.fetch = plain;
        return plain(...given).then(() => Promise.reject(new TypeError("Failed to fetch")));
      };
    });
    await press("Publish");
    await told("The site cannot be reached.");
    expect(await worker.text(await save("Publish", "Published."))).toContain(".jpg");
    expect((await worker.text("/")).match(/<p>Written in a tunnel/g)).toHaveLength(1);
    await page.reload();
    expect(await field("Text").inputValue()).toBe("");
  });

  test("a post that was changed elsewhere is replaced only when the writer says so", async () => {
    const { field, press, told, save, open } = await openEditor({}, /\/save/);
    await open("About");
    await field("Text").fill("From the browser");
    await worker.publish(writeSite({ "content/about.md": "---\ntitle: About\n---\nFrom the folder" }, site));
    await press("Update");
    await told("has been changed elsewhere");
    expect(await worker.text("/about/")).toContain("From the folder");
    await press("Keep mine");
    await told("Save it again");
    await save("Update", "Updated.");
    expect(await worker.text("/about/")).toContain("From the browser");
  });
});

describe("who may write", () => {
  const formOf = async (cookie: string) =>
    /form&quot;:&quot;([\w.-]+)/.exec(await worker.text(EDITOR, { headers: { cookie } }))[1];
  const post = async (headers, origin = "") =>
    (await worker.get(`${origin}${EDITOR}/api/end-preview`, { method: "POST", headers })).status;

  test("a cookie from before writing was turned on reads, but cannot write", async () => {
    const ended = await cookieOf(await linkOf("--write"));
    await worker.run("token", "--off");
    const reading = await cookieOf(await linkOf());
    const cookie = await cookieOf(await linkOf("--write"));
    const form = await formOf(cookie);
    expect(await post({ cookie, "deckle-form": form })).toBe(200);
    for (const old of [ended, reading, ""]) {
      expect(await post({ cookie: old, "deckle-form": form })).toBe(401);
      expect(await worker.text(EDITOR, { headers: { cookie: old } })).toContain("Sign in to write");
    }
  });

  test("a request needs the editor's own secret, and must come from the editor's site", async () => {
    const cookie = await cookieOf(await linkOf("--write"));
    const form = await formOf(cookie);
    expect(await post({ cookie, "deckle-form": form, "sec-fetch-site": "same-origin" })).toBe(200);
    expect(await post({ cookie })).toBe(403);
    for (const from of ["cross-site", "same-site"])
      expect(await post({ cookie, "deckle-form": form, "sec-fetch-site": from })).toBe(403);
  });

  test("a script at the editor's address cannot fetch, frame or open it to read that secret", async () => {
    const { page } = await openEditor({}, /\/write$/);
    await page.goto("/about/");
    const read = await page.evaluate(async (path) => {
      const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { src: path }));
      const opened = open(path);
      return { fetched: (await fetch(path)).status, held: !!Object.assign(window, { frame, opened }).opened };
    }, EDITOR);
    expect(read).toEqual({ fetched: 403, held: true });
    const cutOff = () => page.evaluate("[frame.contentDocument === null, opened.closed]");
    await expect.poll(cutOff, { timeout: 10_000 }).toEqual([true, true]);
  });

  test("with a domain, the editor stays at the Worker's own address, where the site's scripts do not run", async () => {
    const { stdout } = await deckle(["login", "--write", "--url", domain]);
    expect(new URL(stdout).origin).toBe(worker.url);
    expect((await worker.get(domain + EDITOR)).headers.get("location")).toBe(worker.url + EDITOR);
    const cookie = await cookieOf(stdout.trim());
    expect(await post({ cookie, "deckle-form": await formOf(cookie) }, domain)).toBe(401);

    const page = await openTab(worker.url);
    const titleAt = (url: string) => page.goto(url).then(() => page.title());
    expect(await titleAt("/scripted.html")).toBe("Idle");
    const [preview] = /\/_deckle\/preview\/\w+\//.exec((await worker.publish(site, "--preview", "trial")).stdout);
    expect(await titleAt(`${preview}scripted.html`)).toBe("Ran at null");
    expect((await worker.get(`${domain}/scripted.html`)).headers.has("content-security-policy")).toBe(false);
    await worker.run("token", "--off");
    expect(await titleAt("/scripted.html?again")).toBe(`Ran at ${worker.url}`);
  });

  test("the owner lets an app in, with fewer scopes than it asked for", async () => {
    const { page, press } = await openEditor(PHONE);
    const app = { client_id: `${worker.url}/`, redirect_uri: `${worker.url}/about/` };
    await page.goto(`/_deckle/indieauth/authorize?${new URLSearchParams({ ...app, scope: "create delete" })}`);
    expect(await violations(page)).toEqual([]);
    await page.getByLabel("Delete posts").uncheck();
    await press("Allow");
    await page.waitForURL(/code=/);
    const body = new URLSearchParams({ ...app, code: new URL(page.url()).searchParams.get("code") });
    expect(await (await worker.get("/_deckle/indieauth/token", { method: "POST", body })).json()).toMatchObject({
      scope: "create",
    });
  });

  test("deckle login shows its link as a QR code, with the light parts as blocks", async () => {
    const { stdout, stderr } = await worker.run("login");
    const lines = stripVTControlCharacters(stderr).match(/^[█▀▄ ]{21,}$/gm);
    const rows = lines.flatMap((line) => [" ▄", " ▀"].map((dark) => [...line].map((one) => dark.includes(one))));
    expect(rows.slice(0, -1)).toEqual(encode(stdout.trim(), { border: 2 }).data);
  });
});

import * as oauth from "oauth4webapi";
import { parse } from "parse5";
import { describe, expect, test } from "vitest";
import { API_PATH } from "../../src/publish/protocol.ts";
import { blog, cookieOf, post } from "../support/blog.ts";
import { startGitServer } from "../support/git.ts";
import { appOf, MICROPUB, multipart, ORIGIN, picture, readOnlySite, SECRET, writableSite } from "./site.ts";

const EDITOR = "https://deckle.someone.workers.dev";
const RELS = ["micropub", "indieauth-metadata", "authorization_endpoint", "token_endpoint"];
const CLIENT = { client_id: "https://app.example/" };
const CALLBACK = "https://app.example/back";

const nodesIn = (node) => [node, ...(node.childNodes ?? []).flatMap(nodesIn)];
const tagsIn = (html: string, name: string) =>
  nodesIn(parse(html))
    .filter(({ tagName }) => tagName === name)
    .map(({ attrs }) => Object.fromEntries(attrs.map(({ name, value }) => [name, value])));
const linksOf = ({ headers }) =>
  Object.fromEntries(
    Array.from(headers.get("link")?.matchAll(/<([^>]*)>; rel="(?!alternate)(.*?)"/g) ?? [], ([, url, rel]) => [
      rel,
      url,
    ]),
  );

async function signIn(site, query = "?to=write") {
  return cookieOf(await site.get((await (await site.admin("POST", `/login${query}`)).json()).link));
}

/** Does what a browser would with the consent page, and gives the answer to its form. */
async function consent(site, cookie: string, address: string, { answer = "allow", headers = {}, without = "" } = {}) {
  const url = (await site.get(address)).headers.get("location") ?? address;
  const html = await site.text(url, { headers: { cookie } });
  const inputs = tagsIn(html, "input").filter((input) => input.type === "hidden" || "checked" in input);
  const body = new URLSearchParams([...inputs.map(({ name, value }) => [name, value]), ["answer", answer]]);
  body.delete(without);
  return site.get(new URL(tagsIn(html, "form")[0].action, url), {
    method: "POST",
    headers: { cookie, ...headers },
    body,
  });
}

const asking = (fields = {}) =>
  `${ORIGIN}/_deckle/indieauth/authorize?${new URLSearchParams({ ...CLIENT, redirect_uri: CALLBACK, state: "s", scope: "create", ...fields })}`;
const answerIn = (response) => Object.fromEntries(new URL(response.headers.get("location")).searchParams);
const redeem = async (site, fields, endpoint = "token") => {
  const body = new URLSearchParams({ ...CLIENT, redirect_uri: CALLBACK, ...fields });
  return (await site.get(`/_deckle/indieauth/${endpoint}`, { method: "POST", body })).json();
};

describe("tokens", () => {
  test("until writing is on, nothing is advertised, and neither the owner's secret nor an earlier cookie writes", async () => {
    const site = await readOnlySite();
    const cookie = await signIn(site, "");
    expect(linksOf(await site.get("/"))).toEqual({});
    expect((await appOf(site.get, SECRET).send("content=a")).status).toBe(401);
    const now = await signIn(site);
    expect(Object.keys(linksOf(await site.get("/")))).toEqual(RELS);
    expect([
      await site.status(asking(), { headers: { cookie } }),
      await site.status(asking(), { headers: { cookie: now } }),
    ]).toEqual([401, 200]);
    expect(await site.status(MICROPUB, { method: "POST", headers: { cookie: now }, body: "content=a" })).toBe(401);
  });

  test.each([
    ["create", [201, 401, 401, 201, 200]],
    ["update", [401, 204, 401, 401, 200]],
    ["delete", [401, 401, 204, 401, 401]],
    ["media", [401, 401, 401, 201, 401]],
    ["draft", [201, 401, 401, 201, 401]],
  ])("the scope %s allows only its own", async (scope, statuses) => {
    const site = await readOnlySite();
    const app = await site.appWith(scope);
    const answers = [
      await app.send("content=a&mp-slug=new&post-status=published"),
      await app.update("/posts/first/", { replace: { content: ["a"] } }),
      await app.send("action=delete&url=/posts/second/"),
      await app.send(multipart(["file", await picture().png().toBuffer()]), "/_deckle/media"),
      await app.send(undefined, `${MICROPUB}?q=source`),
    ];
    expect(answers.map(({ status }) => status)).toEqual(statuses);
    expect(await site.status("/posts/new/")).toBe(scope === "create" ? 200 : 404);
    expect((await app.query("q=category")).categories.includes("tea")).toBe(statuses[4] === 200);
  });

  test("an app's token cannot administer, read a private page or open the editor", async () => {
    const site = await writableSite(blog({ "content/secret.md": post("Secret", "private: true") }));
    const headers = { authorization: `Bearer ${site.app.token}` };
    const api = ["tokens", "login", "rollback", "publishes", "shares"].map((path) => `${API_PATH}/${path}`);
    for (const path of [...api, "/_deckle/jobs"])
      expect(await site.status(path, { method: "POST", headers })).toBe(401);
    for (const path of [`${API_PATH}/sources/live`, "/_deckle/write", "/_deckle/write/api/posts"])
      expect(await site.status(path, { headers })).toBe(401);
    expect(await site.status("/secret/", { headers })).toBe(404);
  });

  test("an app changes no list page, layout, setting or theme's page", async () => {
    const files = { "content/posts/_index.md": post("Posts"), "themes/t/content/theirs.md": post("Theirs") };
    const site = await writableSite(blog({ ...files, "hugo.toml": 'theme = "t"', "static/a.js": "" }));
    expect(await site.status("/theirs/")).toBe(200);
    for (const url of ["/", "/posts/", "/tags/tea/", "/theirs/", "/a.js", "/hugo.toml", "/../layouts/page.html"]) {
      expect((await site.app.update(url, { replace: { content: ["a"] } })).status).toBe(404);
      expect((await site.app.send({ action: "delete", url })).status).toBe(404);
    }
  });

  test("a token is listed without its secret, and ends when it is revoked or writing is turned off", async () => {
    const site = await writableSite();
    const [other, cookie] = [await site.appWith("create"), await signIn(site)];
    const list = await (await site.admin("GET", "/tokens")).json();
    expect(list[1]).toEqual({ id: expect.any(String), name: "app", scopes: ["create"], createdAt: Date.now() });
    await site.admin("POST", "/tokens/revoke", { which: list[1].id });
    expect([(await other.send("content=a")).status, (await site.app.send("content=a")).status]).toEqual([401, 201]);
    const { code } = answerIn(await consent(site, cookie, asking()));
    await site.admin("DELETE", "/tokens");
    await site.appWith("media");
    expect((await site.app.send("content=a")).status).toBe(401);
    expect(await site.status(asking(), { headers: { cookie } })).toBe(401);
    expect(await redeem(site, { code })).toMatchObject({ error: "invalid_grant" });
  });

  test.each([
    [30, "a wrong token", 401],
    [120, undefined, 400],
  ])("after %i requests in a minute with %s, the next must wait", async (most, token, status) => {
    const site = await writableSite();
    const app = appOf(site.get, token ?? site.app.token);
    for (let count = 0; count < most; count++) expect((await app.send("action=none")).status).toBe(status);
    expect((await site.app.send("content=a")).status).toBe(429);
    site.wait(60_000);
    expect((await site.app.send("content=a")).status).toBe(201);
  });

  test("nothing is written for a private site whose repository anyone can read", async () => {
    const server = await startGitServer();
    const files = blog({ "hugo.toml": "deckle.private = true" });
    const repository = server.create("site");
    repository.push(files);
    const site = await writableSite(files, { DECKLE_GIT_URL: repository.url });
    await expect(site.app.create("content=a").finally(server.stop)).rejects.toThrow("anyone can read the repository");
  });
});

describe("IndieAuth", () => {
  test.each([
    ["the site's address", {}],
    ["the Worker's own", { DECKLE_EDITOR_URL: EDITOR }],
  ])("oauth4webapi signs in, posts and signs out, with consent at %s", async (_, variables) => {
    const site = await readOnlySite(blog(), variables);
    const cookie = await signIn(site);
    const options = { [oauth.customFetch]: site.get };
    const links = linksOf(await site.get("/"));
    const issuer = new URL(".", links["indieauth-metadata"]);
    const server = await oauth.processDiscoveryResponse(issuer, await site.get(links["indieauth-metadata"]));
    const verifier = oauth.generateRandomCodeVerifier();
    const challenge = {
      code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
    };
    const address = asking({ ...challenge, response_type: "code", scope: "profile create media" });
    expect(address.startsWith(`${server.authorization_endpoint}?`)).toBe(true);
    const back = new URL((await consent(site, cookie, address)).headers.get("location"));
    const given = oauth.validateAuthResponse(server, CLIENT, back, "s");
    const exchange = async (proof: string) =>
      oauth.processAuthorizationCodeResponse(
        server,
        CLIENT,
        await oauth.authorizationCodeGrantRequest(server, CLIENT, oauth.None(), given, CALLBACK, proof, options),
      );
    await expect(exchange(oauth.generateRandomCodeVerifier())).rejects.toMatchObject({ error: "invalid_grant" });
    const granted = await exchange(verifier);
    expect(granted).toMatchObject({ me: `${ORIGIN}/`, scope: "create media" });
    await expect(exchange(verifier)).rejects.toMatchObject({ error: "invalid_grant" });
    const app = appOf(site.get, granted.access_token);
    expect(await site.text(await app.create("content=Signed+in", links.micropub))).toContain("Signed in");
    await oauth.processRevocationResponse(
      await oauth.revocationRequest(server, CLIENT, oauth.None(), app.token, options),
    );
    expect((await app.send("content=a")).status).toBe(401);
  });

  test("a code is for its own app and address, for ten minutes, and needs a verifier just if it had a challenge", async () => {
    const site = await readOnlySite();
    const cookie = await signIn(site);
    const codeFor = async (fields?) => answerIn(await consent(site, cookie, asking(fields))).code;
    const [code, late] = [await codeFor(), await codeFor()];
    const wrong = [
      { code, client_id: "https://other.example/" },
      { code, redirect_uri: "https://app.example/other" },
      { code, code_verifier: "a" },
      { code: await codeFor({ code_challenge: "a", code_challenge_method: "S256" }) },
      { code: await codeFor({ scope: "" }) },
    ];
    for (const fields of wrong) expect(await redeem(site, fields)).toMatchObject({ error: "invalid_grant" });
    expect(await redeem(site, { code })).toMatchObject({ token_type: "Bearer", scope: "create" });
    expect(await redeem(site, { code: await codeFor({ scope: "" }) }, "authorize")).toEqual({ me: `${ORIGIN}/` });
    site.wait(10 * 60_000);
    expect(await redeem(site, { code: late })).toMatchObject({ error: "invalid_grant" });
  });

  test("consent comes only from its own page, may be denied, and names only this issuer", async () => {
    const site = await readOnlySite();
    const cookie = await signIn(site);
    expect((await consent(site, cookie, asking(), { without: "form" })).status).toBe(403);
    expect((await consent(site, cookie, asking(), { headers: { "sec-fetch-site": "cross-site" } })).status).toBe(403);
    expect((await consent(site, cookie, asking(), { headers: { cookie: "" } })).status).toBe(401);
    expect(
      answerIn(await consent(site, cookie, asking({ issuer: "https://other.example" }), { answer: "deny" })),
    ).toEqual({
      error: "access_denied",
      state: "s",
      iss: `${ORIGIN}/_deckle/indieauth/`,
    });
    const open = (fields, headers = {}) => site.get(asking(fields), { headers: { cookie, ...headers } });
    expect((await open({}, { "sec-fetch-dest": "empty" })).status).toBe(403);
    expect((await open({ redirect_uri: "javascript:a" })).status).toBe(400);
    const html = await (await open({ redirect_uri: "app://back", state: '"><script>' })).text();
    expect([html.includes("not the app's own address"), tagsIn(html, "script")]).toEqual([true, []]);
  });
});

test.each([
  ["the default theme", { "hugo.toml": `baseURL = "${ORIGIN}/b/"`, "content/a.md": post("A") }, RELS],
  ["any theme, by a setting", blog({ "hugo.toml": `baseURL = "${ORIGIN}/b/"\ndeckle.micropubLinks = true` }), RELS],
  ["no other theme", blog({ "hugo.toml": `baseURL = "${ORIGIN}/b/"` }), []],
])("a stored home page has the Link headers, and the same as tags in %s", async (_, files, rels) => {
  const site = await writableSite(files);
  await site.runJob();
  const response = await site.get("/b/");
  const links = linksOf(response);
  expect(Object.keys(links)).toEqual(RELS);
  const tags = tagsIn(await response.text(), "link").filter(({ rel }) => RELS.includes(rel));
  expect(tags).toEqual(rels.map((rel) => ({ rel, href: links[rel] })));
});

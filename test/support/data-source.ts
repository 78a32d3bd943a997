import { once } from "node:events";
import { createServer } from "node:http";

/** A list of books on loopback, and the files of a site that makes a page of each. */
export async function startDataSource() {
  const answer = { status: 200, body: '["one"]' };
  const server = createServer((_, response) => {
    response.writeHead(answer.status, { "content-type": "application/json", connection: "close" }).end(answer.body);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const files = {
    "config/_default/security.toml": `http.urls = ['^${url}/']`,
    "content/books/_content.gotmpl": `{{ with resources.GetRemote "${url}/books.json" }}
{{ range transform.Unmarshal . }}{{ $.AddPage (dict "path" . "title" .) }}{{ end }}{{ end }}`,
  };
  return { url, answer, files, stop: () => server.close() };
}

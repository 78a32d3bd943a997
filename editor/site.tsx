import { useEffect, useState } from "preact/hooks";
import type { SiteStatus } from "../src/write/editor-api.ts";
import { call, formatDate } from "./api.ts";
import type { Tell } from "./notice.tsx";

export function Site({ tell }: { tell: Tell }) {
  const [status, setStatus] = useState<SiteStatus>();
  const fail = (error: Error) => tell({ text: error.message, isProblem: true });
  const load = () => call<SiteStatus>("GET", "status").then(setStatus, fail);
  useEffect(() => void load(), []);

  async function rollBack(id: string): Promise<void> {
    await call("POST", "rollback", { id });
    await load();
    tell({ text: "That release is live now. The next post or publish makes a new one." });
  }

  return (
    <>
      <h1>{!status ? "Site" : status.problems.length > 0 ? "Something needs a look" : "All is well"}</h1>
      {status?.problems.map((problem) => (
        <p key={problem} class="problem">
          {problem}
        </p>
      ))}
      {status && status.scheduled.length > 0 && <h2>Scheduled</h2>}
      <ul class="rows">
        {status?.scheduled.map(({ url, at }) => (
          <li key={url} class="pair">
            <a href={`#edit${url}`}>{decodeURI(url)}</a>
            <span class="aside">{formatDate(at)}</span>
          </li>
        ))}
      </ul>
      <h2>Releases</h2>
      <ul class="rows">
        {status?.releases.map(({ id, createdAt, commit, live }) => (
          <li key={id} class="pair">
            <span>
              {formatDate(createdAt, "medium")} {commit && <code>{commit.slice(0, 7)}</code>}
            </span>
            {live ? (
              <mark>live</mark>
            ) : (
              <button type="button" class="quiet" onClick={() => rollBack(id).catch(fail)}>
                Make live
              </button>
            )}
          </li>
        ))}
      </ul>
      <p class="foot">
        <a href="/_deckle/logout?to=write">Sign out</a>
      </p>
    </>
  );
}

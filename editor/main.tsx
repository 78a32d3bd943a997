import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { root, settings } from "./api.ts";
import { Compose } from "./compose.tsx";
import { type Message, Notice, type Tell } from "./notice.tsx";
import { Posts } from "./posts.tsx";
import { Site } from "./site.tsx";

const TABS = { "#new": "Write", "#posts": "Posts", "#site": "Site" };

function Editor() {
  const [{ view, message }, setState] = useState<{ view: string; message?: Message | undefined }>({
    view: location.hash || "#new",
  });
  useEffect(() => addEventListener("hashchange", () => setState({ view: location.hash || "#new" })), []);
  const tell: Tell = (message, next) => {
    if (next) history.pushState(null, "", next);
    setState((old) => ({ view: next ?? old.view, message }));
  };
  const path = view.startsWith("#edit") ? view.slice("#edit".length) : "";
  return (
    <>
      <header>
        <a class="site-name" href={settings.home}>
          {settings.name}
        </a>
        <nav aria-label="Editor">
          {Object.entries(TABS).map(([hash, label]) => (
            <a key={hash} href={hash} aria-current={hash === view ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
      </header>
      <main>
        <Notice message={message} />
        {view === "#posts" ? (
          <Posts tell={tell} />
        ) : view === "#site" ? (
          <Site tell={tell} />
        ) : (
          <Compose key={path} path={path} tell={tell} />
        )}
      </main>
    </>
  );
}

render(<Editor />, root);

import { useEffect, useState } from "preact/hooks";
import type { EditorPost, PostList } from "../src/write/editor-api.ts";
import { call, formatDay } from "./api.ts";
import type { Tell } from "./notice.tsx";

const PAUSE_IN_TYPING = 200;

function marksOf({ isDraft, visibility, date }: EditorPost): string[] {
  const state = isDraft ? ["draft"] : Date.parse(date) > Date.now() ? ["scheduled"] : [];
  return visibility === "public" ? state : [...state, visibility];
}

export function Posts({ tell }: { tell: Tell }) {
  const [q, setQuery] = useState("");
  const [list, setList] = useState<PostList>();
  const fail = (error: Error) => tell({ text: error.message, isProblem: true });

  useEffect(() => {
    let isCurrent = true;
    const load = () => call<PostList>("GET", "posts", { q }).then((found) => isCurrent && setList(found), fail);
    const timer = setTimeout(load, q ? PAUSE_IN_TYPING : 0);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [q]);

  const posts = list?.posts ?? [];
  const loadMore = () =>
    call<PostList>("GET", "posts", { q, offset: posts.length }).then(
      (more) => setList({ ...more, posts: [...posts, ...more.posts] }),
      fail,
    );
  return (
    <>
      <h1 class="unseen">Posts</h1>
      <input
        type="search"
        aria-label="Search posts"
        placeholder="Search posts"
        value={q}
        onInput={({ currentTarget }) => setQuery(currentTarget.value)}
      />
      <ul class="rows posts">
        {posts.map((post) => (
          <li key={post.path}>
            <a href={`#edit${post.path}`}>
              <span class="aside">{post.date ? formatDay(post.date) : "Page"}</span>
              <span>
                <span class={post.title ? "name" : "words"} dir="auto">
                  {post.title || post.text || post.photos[0]?.alt || "A photo"}
                </span>
                {marksOf(post).map((mark) => (
                  <mark key={mark}>{mark}</mark>
                ))}
              </span>
            </a>
          </li>
        ))}
      </ul>
      {list?.total === 0 && <p class="aside">{q ? "No post has those words." : "There are no posts yet."}</p>}
      {list && posts.length < list.total && (
        <button type="button" onClick={loadMore}>
          Show older posts
        </button>
      )}
    </>
  );
}

import type { SiteFiles } from "../support/folders.ts";

const tags = (fields: Record<string, unknown>, prefix = "") =>
  Object.entries(fields)
    .map(([name, value]) => `<${prefix}${name}><![CDATA[${value}]]></${prefix}${name}>`)
    .join("");

/** One item of a WordPress export. `fields` are those of the wp: namespace, and `more` is XML. */
export function wxrItem(
  id: number,
  name: string,
  content = "Text",
  fields = {},
  more = "",
  home = "https://old.example/",
) {
  const own = { title: name, link: `${home}2020/${name}/`, guid: `${home}?p=${id}`, "dc:creator": "ed" };
  const dates = { post_date: "2020-05-06 09:08:07", post_date_gmt: "2020-05-06 07:08:07" };
  const wp = { post_id: id, post_name: name, post_type: "post", status: "publish", ...dates, ...fields };
  return `<item>${more}${tags({ ...own, "content:encoded": content })}${tags(wp, "wp:")}</item>\n`;
}

export const wxr = (items: string[], home = "https://old.example/") => `<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:wp="http://wordpress.org/export/1.2/" xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:excerpt="http://wordpress.org/export/1.2/excerpt/">
<channel><title>Old blog</title><link>${home}</link>
<wp:author>${tags({ author_login: "ed", author_display_name: "The Editor" }, "wp:")}</wp:author>
${items.join("")}</channel></rss>`;

const attachment = (id: number, name: string, parent: number) =>
  wxrItem(id, name, "", {
    post_type: "attachment",
    status: "inherit",
    post_parent: parent,
    attachment_url: `https://old.example/wp-content/uploads/2020/05/${name}.png`,
  });

const wordPress = wxr([
  wxrItem(
    12,
    "tea",
    `One line\nand the next.\n\nA second paragraph.\n\n[caption id="a" width="9"]<img src="/a.png" alt="A pot" /> The pot[/caption]\n\n[gallery]\n\n[gallery ids="31"]`,
    {},
    `<category domain="category" nicename="hot-drinks">Drinks</category><category domain="post_tag" nicename="green">Green</category>
    <wp:postmeta>${tags({ meta_key: "_wp_old_slug", meta_value: "chai" }, "wp:")}</wp:postmeta>
    <wp:comment>${tags({ comment_author_email: "unseen@example.org", comment_content: "Nice" }, "wp:")}</wp:comment>`,
  ),
  wxrItem(13, "about", "Text", { post_type: "page" }, "<link>https://old.example/about/</link>"),
  wxrItem(14, "draft", "Text", { status: "draft" }),
  wxrItem(15, "pending", "Text", { status: "pending" }),
  wxrItem(16, "private", "Text", { status: "private" }),
  wxrItem(17, "protected", "Text", { post_password: "unseen" }),
  wxrItem(18, "binned", "unseen", { status: "trash" }),
  wxrItem(19, "later", "Text", {
    status: "future",
    post_date: "2200-01-01 00:00:00",
    post_date_gmt: "2200-01-01 00:00:00",
  }),
  wxrItem(20, "menu", "unseen", { post_type: "nav_menu_item" }),
  wxrItem(21, "copy", "Text", {}, "<guid>https://old.example/?p=12</guid>"),
  attachment(30, "cup", 12),
  attachment(31, "leaf", 0),
]);

const atom = (entries: string[], head = "") =>
  `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:app="http://purl.org/atom/app#"
  xmlns:blogger="http://schemas.google.com/blogger/2018"><title>Old blog</title>${head}${entries.join("")}</feed>`;

const entry = (id: string, title: string, content: string, more: string) =>
  `<entry><id>tag:blogger.com,1999:blog-1.${id}</id><title>${title}</title><published>2020-05-06T07:08:07Z</published>
  <author><name>The Editor</name><email>unseen@example.org</email></author>
  <content type="html"><![CDATA[${content}]]></content>${more}</entry>`;

const kind = (name: string, path?: string) =>
  `<category scheme="http://schemas.google.com/g/2005#kind" term="http://schemas.google.com/blogger/2008/kind#${name}"/>
  ${path ? `<link rel="alternate" type="text/html" href="https://old.blogspot.com${path}"/>` : ""}`;
const LABEL = '<category scheme="http://www.blogger.com/atom/ns#" term="Green"/>';

export const bloggerXml = (access = "PUBLIC") =>
  atom(
    [
      entry("layout", "Template", "unseen", kind("template")),
      entry("settings.BLOG_ADMIN_PERMISSION", "Admins", "unseen@example.org", kind("settings")),
      entry("settings.BLOG_READ_ACCESS_MODE", "Access", access, kind("settings")),
      entry("post-1", "tea", "One<br /><br />Two", kind("post", "/2020/05/tea.html") + LABEL),
      entry("post-2", "draft", "Text", `${kind("post")}<app:control><app:draft>yes</app:draft></app:control>`),
      entry("page-3", "about", "Text", kind("page", "/p/about.html")),
      entry("post-4", "Nice", "unseen", kind("comment", "/2020/05/tea.html?showComment=4")),
    ],
    '<link rel="alternate" type="text/html" href="https://old.blogspot.com/"/>',
  );

const typed = (type: string, status: string, filename = "") => tags({ type, status, filename }, "blogger:");
const ALBUM_URL = "https://blogger.googleusercontent.com/img/b/key/s1600/My+pot.png";

const takeout = {
  "Takeout/Blogger/Blogs/Old blog/feed.atom": atom([
    entry("post-1", "tea", `<img src="${ALBUM_URL}">`, typed("POST", "LIVE", "/2020/05/tea.html") + LABEL),
    entry("post-2", "draft", "Text", typed("POST", "DRAFT")),
    entry("page-3", "about", "Text", typed("PAGE", "LIVE", "/p/about.html")),
    entry("post-4", "", "unseen", typed("COMMENT", "LIVE")),
    entry("post-5", "binned", "unseen", typed("POST", "SOFT_TRASHED")),
  ]),
  "Takeout/Blogger/Blogs/Old blog/settings.csv":
    "blog_admin_permission,blog_time_zone,blog_read_access_mode,blog_subdomain\nunseen@example.org,Europe/Madrid,PUBLIC,old\n",
  "Takeout/Blogger/Comments/Other/feed.atom": atom([entry("post-6", "", "unseen", typed("COMMENT", "LIVE"))]),
};

const ghostPost = (slug: string, fields = {}) => ({
  ...{ id: `id-${slug}`, slug, title: slug, html: "<p>Text</p>", type: "post" },
  ...{ status: "published", visibility: "public", published_at: "2020-05-06T07:08:07.000Z", ...fields },
});

const ghost = {
  posts: [
    ghostPost("tea", {
      html: '<p><a href="__GHOST_URL__/about/">About</a></p>',
      feature_image: "__GHOST_URL__/content/images/2020/05/pot.png",
    }),
    ghostPost("about", { type: "page" }),
    ghostPost("draft", { status: "draft" }),
    ghostPost("members", { visibility: "members" }),
    ghostPost("paid", { visibility: "paid" }),
    ghostPost("mailed", { status: "sent" }),
    ghostPost("later", { status: "scheduled", published_at: "2200-01-01T00:00:00.000Z" }),
  ],
  tags: [
    { id: "t1", name: "Green", slug: "green" },
    { id: "t2", name: "#unseen", slug: "hash-unseen", visibility: "internal" },
  ],
  posts_tags: ["t1", "t2"].map((tag_id) => ({ post_id: "id-tea", tag_id })),
  users: [{ id: "u1", name: "The Editor", email: "unseen@example.org" }],
  posts_authors: [{ post_id: "id-tea", author_id: "u1" }],
  settings: Object.entries({ title: "Old blog", timezone: "Europe/Madrid", mailgun_api_key: "unseen" }).map(
    ([key, value]) => ({ key, value }),
  ),
};

const substack = {
  "posts.csv": `post_id,post_date,is_published,type,audience,title,subtitle,podcast_url
1.tea,2020-05-06T07:08:07.000Z,true,podcast,everyone,tea,"Hot, and green",https://cdn.example/tea.mp3
2.draft,,false,newsletter,everyone,draft,,
3.paid,2020-05-06T07:08:07.000Z,true,newsletter,only_paid,paid,,
4.members,2020-05-06T07:08:07.000Z,true,newsletter,only_free,members,,
5.about,2020-05-06T07:08:07.000Z,true,page,everyone,about,,\n`,
  "posts/1.tea.html": '<p>Text</p><div class="subscription-widget-wrap"><p>unseen</p></div>',
  ...Object.fromEntries(["2.draft", "3.paid", "4.members", "5.about"].map((id) => [`posts/${id}.html`, "<p>Text</p>"])),
  "email_list.old.csv": "email,active_subscription\nunseen@example.org,true\n",
};

const EVERYONE = "https://www.w3.org/ns/activitystreams#Public";
const FOLLOWERS = "https://social.example/users/ed/followers";
const toot = (id: number, text: string, to: string[], fields = {}) => ({
  type: "Create",
  object: {
    url: `https://social.example/@ed/${id}`,
    published: "2020-05-06T07:08:07Z",
    content: text && `<p>${text}</p>`,
    to,
    ...fields,
  },
});

const mastodon = {
  "actor.json": JSON.stringify({ name: "The Editor", url: "https://social.example/@ed" }),
  "likes.json": JSON.stringify({ orderedItems: ["https://other.example/1"] }),
  "outbox.json": JSON.stringify({
    orderedItems: [
      toot(1, "", [EVERYONE], {
        tag: [{ type: "Hashtag", name: "#Green" }],
        attachment: [{ url: "/media_attachments/files/1/original/pot.png", mediaType: "image/png", name: "A pot" }],
      }),
      toot(2, "unlisted", [FOLLOWERS], { cc: [EVERYONE] }),
      toot(3, "followers", [FOLLOWERS]),
      toot(4, "unseen", ["https://other.example/users/friend"]),
      { type: "Announce", object: "https://other.example/2" },
    ],
  }),
};

const microBlog = {
  "index.html": "<html></html>",
  "feed.json": JSON.stringify({
    title: "Old blog",
    home_page_url: "https://old.example/",
    items: [
      {
        id: "http://old.micro.blog/2020/05/06/tea.html",
        url: "https://old.example/2020/05/06/tea.html",
        content_html: '<p>tea</p><img src="uploads/2020/pot.png" alt="A pot">',
        date_published: "2020-05-06T09:08:07+02:00",
        tags: ["Green"],
      },
    ],
  }),
};

/** Each export as its files. Whatever must not reach the site has the word "unseen". */
export const EXPORTS = {
  WordPress: { "old.WordPress.xml": wordPress },
  "Blogger's XML": { "blog-05-06-2020.xml": bloggerXml() },
  Takeout: takeout,
  Ghost: { "old.ghost.json": JSON.stringify({ db: [{ meta: { version: "5.0.0" }, data: ghost }] }) },
  Substack: substack,
  Mastodon: mastodon,
  "Micro.blog": microBlog,
} satisfies Record<string, SiteFiles>;

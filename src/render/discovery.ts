/** How an app finds where to post and sign in: each `rel`, and its path from the host's root. */
export const DISCOVERY = {
  micropub: "/_deckle/micropub",
  "indieauth-metadata": "/_deckle/indieauth/metadata",
  authorization_endpoint: "/_deckle/indieauth/authorize",
  token_endpoint: "/_deckle/indieauth/token",
} as const;

/** Micro.blog's apps read no `Link` header, and want whole URLs. */
export function withDiscoveryLinks(html: string, baseUrl: string): string {
  if (/<link\b[^>]*rel=["']?micropub/i.test(html)) return html;
  const origin = URL.parse(baseUrl)?.origin ?? "";
  const links = Object.entries(DISCOVERY).map(([rel, path]) => `<link rel="${rel}" href="${origin}${path}">`);
  return html.replace(/<\/head>|<body\b/i, (end) => links.join("") + end);
}

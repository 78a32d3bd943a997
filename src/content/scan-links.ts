import { Parser } from "htmlparser2";

/** The URLs that a page refers to, and the anchors that it offers. */
export function scanLinks(html: string): { links: Set<string>; anchors: Set<string> } {
  const links = new Set<string>();
  const anchors = new Set<string>();
  new Parser({
    onopentag(name, { id, name: anchorName, href, src, poster, srcset, rel = "" }) {
      if (id) anchors.add(id);
      if (name === "a" && anchorName) anchors.add(anchorName);
      if (name === "base" || /preconnect|dns-prefetch/.test(rel)) return;
      const candidates = srcset?.split(/,\s+/).map((candidate) => candidate.trim().split(/\s/)[0]) ?? [];
      for (const link of [href, src, poster, ...candidates]) if (link) links.add(link.trim());
    },
  }).end(html);
  return { links, anchors };
}

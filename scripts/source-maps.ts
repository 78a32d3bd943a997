import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";

/** Cloudflare's limit on a Worker's source maps, after gzip. */
const LARGEST_UPLOAD_MB = 15;

/** A source's path from the repository's root, wherever the build ran and its packages lie. */
const fromRoot = (source: string): string => source.replace(/^.*?(?=node_modules\/)|^(?:\.\.\/)+/, "");

/**
 * Moves the maps that esbuild wrote among the Worker's modules to a folder beside theirs, so that every file left is
 * a module. Wrangler finds each map by the comment that ends its module. A chunk that holds only libraries gets none:
 * those maps are most of the bytes, and lead to code that was compiled or minified already.
 */
export function moveSourceMaps(modules: string, maps: string): void {
  mkdirSync(maps);
  let uploadBytes = 0;
  for (const name of readdirSync(modules).filter((name) => name.endsWith(".map"))) {
    const map = JSON.parse(readFileSync(join(modules, name), "utf8")) as { sources: string[] };
    rmSync(join(modules, name));
    map.sources = map.sources.map(fromRoot);
    if (!map.sources.some((source) => source.startsWith("src/"))) continue;
    const text = JSON.stringify(map);
    uploadBytes += gzipSync(text).length;
    writeFileSync(join(maps, name), text);
    appendFileSync(join(modules, basename(name, ".map")), `//# sourceMappingURL=../${basename(maps)}/${name}\n`);
  }
  if (uploadBytes > LARGEST_UPLOAD_MB * 1e6) {
    throw new Error(
      `the Worker's source maps are over Cloudflare's ${LARGEST_UPLOAD_MB} MB; leave more chunks without one`,
    );
  }
}

import { inlineBody, placeholderBody, wantBytes } from "../../src/assets/body.ts";
import { decode } from "../../src/assets/derived.ts";
import { type Asset, type AssetHost, materialise } from "../../src/assets/index.ts";
import { nodeToolchain } from "../../src/cli/local/toolchain.ts";
import { loadConfig } from "../../src/config/load.ts";
import { Mounts } from "../../src/config/mounts.ts";
import { openConfig } from "../../src/config/open.ts";
import { functions } from "../../src/functions/index.ts";
import { Program, parse, TemplateState } from "../../src/go/template/index.ts";
import { Passes } from "../../src/passes/runner.ts";
import { TreeFiles } from "../../src/passes/tree-files.ts";
import { memoryBucket } from "../../src/storage/backends/memory.ts";
import { blobId } from "../../src/storage/ids.ts";
import { packWriter } from "../../src/storage/packs.ts";
import { byPath, encodeShard, shardId } from "../../src/storage/shards.ts";
import { openStorage } from "../../src/storage/store.ts";
import { Lru } from "../../src/support/lru.ts";

const noFiles = new TreeFiles([], new Passes(openStorage({ bucket: memoryBucket() }), new Lru(0)));
const project = openConfig(loadConfig(noFiles, { baseUrl: "https://example.org/blog/" }));
export const defaults = project.defaultSite;
const themeAssets = { source: "theme/assets", component: "assets", target: "", module: 1, languages: [], files: [] };

async function upload(bucket, contents) {
  const writer = packWriter(bucket, crypto.randomUUID());
  const entries = Object.entries(contents)
    .map(([path, content]) => ({ path, bytes: Buffer.from(content) }))
    .map(({ path, bytes }) => ({ path, id: blobId(bytes), ref: writer.add(bytes) }))
    .sort(byPath);
  const shard = { id: shardId(entries), firstPath: "", count: entries.length, ref: writer.add(encodeShard(entries)) };
  await writer.flush();
  return shard;
}

function execute(file, source, dot, context) {
  const { root } = parse(source, file);
  return new Program(root, { escape: false, functions, lookup: () => undefined }).execute(dot, context).text;
}

/** Runs a template over some files as a new isolate would. Renders that share a bucket share what is stored. */
export async function render(template, contents = {}, options = {}) {
  const {
    bucket = memoryBucket(),
    config = defaults,
    facts = new Map(),
    dot = () => null,
    toolchain = nodeToolchain,
  } = options;
  const mounts = new Mounts({ ...project, mounts: [...project.mounts, themeAssets] });
  const shard = await upload(bucket, contents);
  const storage = openStorage({ bucket });
  const passes = new Passes(storage, new Lru(0));
  const sourcesThrough = (needs) => {
    const files = new TreeFiles([shard], needs);
    return { files, assets: mounts.view(files, "assets") };
  };
  const { text, assets } = await passes.run(() => {
    const assets = new Map<string, Asset>();
    const host: AssetHost = {
      ...sourcesThrough(passes),
      config,
      needs: passes,
      warn: () => {},
      toolchain,
      sourcesId: shard.id,
      sourcesThrough,
      listOnce: (_, make) => make(),
      executeTemplate(file, source, value) {
        const bytes = wantBytes(host, source);
        return bytes ? inlineBody(Buffer.from(execute(file, decode(bytes), value, context))) : placeholderBody;
      },
      publish: (asset) => assets.set(asset.path, JSON.parse(JSON.stringify(asset))),
      readRemote: () => {},
      recall: (key) => facts.get(key),
      remember: (key, fact) => facts.set(key, fact),
    };
    const context = { ...host, assets: host, templateState: new TemplateState() };
    return { text: execute("page.html", template, dot(host), context), assets };
  });
  const bytes = async (path = [...assets.keys()].at(-1)) => {
    const made = await materialise(storage, assets.get(path), toolchain);
    return Buffer.from(made instanceof Uint8Array ? made : await storage.blobs.read(made.ref));
  };
  return { text, assets, bytes, storage, rounds: passes.rounds };
}

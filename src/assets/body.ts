import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import type { Need } from "../passes/needs.ts";
import { bytesNeed } from "../passes/tree-files.ts";
import type { FileEntry, Storage } from "../storage/types.ts";
import { getBytes, getJson, keyOf, PREFIX, putBytes, putJson, sha256 } from "./derived.ts";
import type { Asset, AssetHost, StoredRecipe } from "./host.ts";

export interface Made {
  readonly bytes: Uint8Array;
  /** What must be published with the bytes: source maps, and the fonts and images that a bundle links. */
  readonly companions?: readonly Asset[];
}

/**
 * A resource's bytes, not yet made. A pipeline is a chain of bodies, so its key is known without any
 * reading, and the whole of it is made in one wait.
 */
export interface Body {
  /** Names the bytes in full. */
  readonly key: string;
  /** Set when the bytes are in storage already. */
  readonly recipe?: StoredRecipe;
  /** Set when the bytes are at hand. */
  readonly made?: Made;
  /** Set when the bytes come from these files of the site alone, and so hold nothing that a template put in. */
  readonly files?: readonly string[] | undefined;
  make(storage: Storage): Promise<Made>;
}

export type Algorithm = "md5" | "sha256" | "sha384" | "sha512";

/** What a page needs in order to link some bytes. They are stored before this is known. */
export interface Facts {
  readonly recipe: StoredRecipe;
  /** In hexadecimal. */
  readonly digest: string;
  readonly companions: readonly Asset[];
}

export function readRecipe(storage: Storage, recipe: StoredRecipe): Promise<Uint8Array> {
  if (recipe.kind === "file") return bytesNeed(recipe.file).load(storage);
  return recipe.inline === undefined
    ? getBytes(storage, recipe.hash)
    : Promise.resolve(Buffer.from(recipe.inline, "base64"));
}

/** Undefined unless the bytes are a file of the site. */
export const lengthOf = (recipe: StoredRecipe | undefined): number | undefined =>
  recipe?.kind === "file" ? recipe.file.ref[2] : undefined;

export function storedBody(recipe: StoredRecipe): Body {
  return {
    key: recipe.kind === "file" ? recipe.file.id : recipe.hash,
    recipe,
    files: recipe.kind === "file" ? [recipe.file.path] : undefined,
    make: async (storage) => ({ bytes: await readRecipe(storage, recipe) }),
  };
}

export const fileBody = ({ path, id, ref }: FileEntry): Body => storedBody({ kind: "file", file: { path, id, ref } });

export function inlineBody(bytes: Uint8Array): Body {
  const made = { bytes };
  let key: string | undefined;
  return {
    get key() {
      key ??= sha256(bytes);
      return key;
    },
    made,
    make: async () => made,
  };
}

/** Stands for bytes that this pass could not work out, so that the pass can go on and find what else it needs. */
export const placeholderBody: Body = inlineBody(new Uint8Array());

/** The result of a function of other bodies. `operation` names the function and its options. */
export function derivedBody(
  operation: unknown,
  inputs: readonly Body[],
  derive: (inputs: Uint8Array[]) => Uint8Array | Promise<Uint8Array>,
): Body {
  if (inputs.includes(placeholderBody)) return placeholderBody;
  return {
    key: keyOf(operation, ...inputs.map((input) => input.key)),
    files: inputs.every(({ files }) => files) ? inputs.flatMap(({ files = [] }) => files) : undefined,
    async make(storage) {
      const made = await Promise.all(inputs.map((input) => input.make(storage)));
      return {
        bytes: await derive(made.map(({ bytes }) => bytes)),
        companions: made.flatMap(({ companions }) => companions ?? []),
      };
    },
  };
}

/** The bytes, or undefined while they are on their way. */
export function wantBytes(host: AssetHost, body: Body): Uint8Array | undefined {
  if (body === placeholderBody) return undefined;
  if (body.recipe?.kind === "file") return host.files.want(body.recipe.file);
  const made =
    body.made ??
    host.needs.want<Made>({
      key: `${PREFIX}/made/${body.key}`,
      load: (storage) => body.make(storage),
      weigh: ({ bytes }) => bytes.length,
    });
  for (const companion of made?.companions ?? []) host.publish(companion);
  return made?.bytes;
}

/** A small JSON fact: from the release's manifest, or else loaded and offered to it. */
export function wantFact<T>(host: AssetHost, name: string, load: Need<T>["load"]): T | undefined {
  const known = host.recall(name) as T | undefined;
  if (known !== undefined) return known;
  const fact = host.needs.want<T>({
    key: `${PREFIX}/${name}`,
    load,
    weigh: (value) => 2 * JSON.stringify(value).length,
  });
  if (fact !== undefined) host.remember(name, fact);
  return fact;
}

/** As `wantFact`, for one that is worth storing. */
export function wantStoredFact<T>(host: AssetHost, name: string, workOut: Need<T>["load"]): T | undefined {
  return wantFact(host, name, async (storage) => {
    const stored = await getJson<T>(storage, `${PREFIX}/${name}`);
    if (stored !== undefined) return stored;
    const fact = await workOut(storage);
    await putJson(storage, `${PREFIX}/${name}`, fact);
    return fact;
  });
}

/** Storing something this small, such as each page's QR code, would cost a second pass and four calls to storage. */
const LONGEST_INLINE = 800;

export function wantFacts(host: AssetHost, body: Body, algorithm: Algorithm = "sha256"): Facts | undefined {
  if (body === placeholderBody) return undefined;
  const { made } = body;
  if (made && !body.recipe && !made.companions && made.bytes.length <= LONGEST_INLINE) {
    const recipe = {
      kind: "stored",
      hash: sha256(made.bytes),
      inline: Buffer.from(made.bytes).toString("base64"),
    } as const;
    return { recipe, digest: createHash(algorithm).update(made.bytes).digest("hex"), companions: [] };
  }
  const name = `facts/${algorithm}/${body.recipe?.kind ?? "made"}/${body.key}`;
  const facts = wantStoredFact(host, name, async (storage) => {
    const { bytes, companions = [] } = await body.make(storage);
    const digest = createHash(algorithm).update(bytes).digest("hex");
    return { digest, companions, hash: body.recipe ? "" : await putBytes(storage, bytes) };
  });
  // A file's place differs between releases, so it is no part of what is stored.
  return facts && { ...facts, recipe: body.recipe ?? { kind: "stored", hash: facts.hash } };
}

import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { posix } from "node:path";
import { mediaTypeOfFile } from "../config/media-types.ts";
import type { Value } from "../go/values/value.ts";
import { bytesOfText, textOfBytes } from "../support/bytes.ts";
import { SiteError } from "../support/error.ts";
import { type Algorithm, type Body, derivedBody, inlineBody, wantFacts } from "./body.ts";
import { encode } from "./derived.ts";
import type { AssetHost } from "./host.ts";
import { MINIFIER_VERSION, resourceMinifier } from "./minify/index.ts";
import { type Rename, Resource } from "./resource.ts";

/** Keeps bytes that are not UTF-8, such as those of a script in Latin-1. */
export const sourceText = (bytes: Uint8Array): string => textOfBytes(bytes).replace(/^\ufeff/, "");

const CLEAN_PATH = /^[\w@-][\w.@-]*(?:\/[\w@-][\w.@-]*)*$/;

/** A path that stays inside the site, without a slash at either end. */
export const cleanPath = (path: string): string =>
  CLEAN_PATH.test(path) ? path : posix.join("/", path.replaceAll("\\", "/"), ".").slice(1).normalize();

export function cleanTarget(path: string): string {
  const target = cleanPath(path);
  if (target === "") throw new SiteError('the target path must name a file, such as "css/main.css"');
  return target;
}

export function withExtension(path: string, change: (extension: string) => string): string {
  const extension = posix.extname(path);
  return path.slice(0, path.length - extension.length) + change(extension);
}

/** A compiler's result goes to `targetPath`, or else beside its source. */
export function renameTo(targetPath: string, extension: string): Rename {
  const target = targetPath && cleanTarget(targetPath);
  return (path) => target || withExtension(path, () => extension);
}

/** A resource that belongs to no page. */
export function globalResource(host: AssetHost, path: string, body: Body, file = path): Resource {
  const name = `/${path}`;
  const mediaType = mediaTypeOfFile(host.config, path);
  return new Resource(host, { name, title: name, mediaType, body, target: () => path, sourcePath: path, file });
}

export function fromString(host: AssetHost, target: string, text: string): Resource {
  return globalResource(host, cleanTarget(target), inlineBody(bytesOfText(text)));
}

/** Hugo copies a pipeline's source and runs its steps again, so a copy of compiled Sass still ends in ".css". */
export function copy(resource: Resource, path: string): Resource {
  const target = cleanTarget(path);
  return resource.derive({ target: () => resource.spec.rename?.(target) ?? target, baseURL: undefined });
}

export function concat(host: AssetHost, path: string, parts: readonly Resource[]): Resource {
  const types = [...new Set(parts.map(({ spec }) => spec.mediaType.type))];
  if (types.length === 0) throw new SiteError(`there is nothing to join into ${path}`);
  if (types.length > 1) throw new SiteError(`the parts of ${path} must be of one type, not ${types.join(" and ")}`);
  // A script may end in a comment, or without its semicolon.
  const joint = types[0] === "text/javascript" ? "\n;\n" : "";
  const body = derivedBody(
    ["concat", joint],
    parts.map(({ spec }) => spec.body),
    (inputs) => Buffer.concat(inputs.flatMap((bytes) => [encode(joint), bytes]).slice(1)),
  );
  const bundle = parts.find(({ spec }) => spec.bundle)?.spec.bundle;
  return globalResource(host, cleanTarget(path), body).derive({ bundle });
}

export function executeAsTemplate(resource: Resource, path: string, dot: Value): Resource {
  const { host, spec } = resource;
  const target = cleanTarget(path);
  const body = host.executeTemplate(spec.file, spec.body, dot);
  return resource.transform(() => target, { body, baseURL: undefined });
}

export function minify(resource: Resource): Resource {
  const { host, spec } = resource;
  const minifier = resourceMinifier(spec.mediaType.type, host.config.minify, host.toolchain);
  if (!minifier) throw new SiteError(`cannot minify ${spec.name}, whose type is ${spec.mediaType.type}`);
  const operation = ["minify", MINIFIER_VERSION, spec.mediaType.type, host.config.minify];
  return resource.transform((path) => withExtension(path, (extension) => `.min${extension}`), {
    body: derivedBody(operation, [spec.body], async ([bytes]) =>
      bytesOfText(await minifier(sourceText(bytes as Uint8Array))),
    ),
  });
}

export function fingerprint(resource: Resource, name: string): Resource {
  const algorithm = (["sha256", "sha384", "sha512", "md5"] satisfies Algorithm[]).find((known) => known === name);
  if (!algorithm) throw new SiteError(`the algorithm must be md5, sha256, sha384 or sha512, not "${name}"`);
  const { host, spec } = resource;
  const digest = () => wantFacts(host, spec.body, algorithm)?.digest ?? "";
  // A processed image is named by its inputs, so that a page that only links it does not wait for pixels.
  const mark = spec.drawing ? () => createHash(algorithm).update(spec.body.key).digest("hex") : digest;
  return resource.transform((path) => withExtension(path, (extension) => `.${mark()}${extension}`), {
    algorithm,
    immutable: true,
    data: () => {
      const integrity = `${algorithm}-${Buffer.from(digest(), "hex").toString("base64")}`;
      return new Map([...resource.Data(), ["Integrity", integrity]]);
    },
  });
}

import type { ImageProcessor } from "../../assets/toolchain.ts";
import { WriteError } from "../error.ts";
import { MEDIA_PATH, uploadName } from "../holding.ts";
import { cleanMedia } from "../media.ts";
import { MOST_POST_BYTES } from "../writer.ts";
import { listed, type Properties, textOf } from "./properties.ts";

const MOST_TEXT_BYTES = 1 << 20;

/** A request's body, whichever way it was encoded. */
export interface Submission {
  /** A JSON body as it came, or a form's fields with one value each. */
  readonly fields: Readonly<Record<string, unknown>>;
  /** A form's fields, with all their values. */
  readonly form?: Readonly<Record<string, (string | File)[]>>;
}

async function readLimited(request: Request, most: number): Promise<Blob> {
  const tooLarge = new WriteError(`this request may have ${most >> 20} MiB at most`, 413);
  if (Number(request.headers.get("content-length")) > most) throw tooLarge;
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of request.body ?? []) {
    length += chunk.length;
    if (length > most) throw tooLarge;
    chunks.push(chunk);
  }
  return new Blob(chunks);
}

export async function readSubmission(request: Request): Promise<Submission> {
  const type = request.headers.get("content-type") ?? "";
  const isMultipart = /^multipart\//i.test(type);
  const body = new Response(await readLimited(request, isMultipart ? MOST_POST_BYTES : MOST_TEXT_BYTES), {
    headers: { "content-type": type },
  });
  try {
    if (/json/i.test(type)) return { fields: Object(await body.json()) };
    const entries = isMultipart ? [...(await body.formData())] : [...new URLSearchParams(await body.text())];
    const named = [...Map.groupBy(entries, ([name]) => name.replace(/\[\d*\]$/, ""))];
    const form = Object.fromEntries(named.map(([name, pairs]) => [name, pairs.map(([, value]) => value)]));
    return { form, fields: Object.fromEntries(Object.entries(form).map(([name, [first]]) => [name, first])) };
  } catch {
    throw new WriteError("the body is not the JSON or the form that its Content-Type says");
  }
}

/** The properties of a new post. Each file among them gives way to a link, by whose name it is in `files`. */
export async function readProperties({ fields, form }: Submission, images: ImageProcessor, now: number) {
  const type = form ? `h-${fields.h || "entry"}` : textOf([fields.type ?? "h-entry"].flat()[0]);
  if (type !== "h-entry") throw new WriteError(`only h-entry can be posted, and not ${type}`);
  const commands = Object.entries(fields).filter(([name]) => name.startsWith("mp-"));
  const given = form ?? listed({ ...Object.fromEntries(commands), ...Object(fields.properties) });
  const files = new Map<string, Uint8Array>();
  const properties: Record<string, unknown[]> = {};
  for (const [name, values] of Object.entries(given)) {
    properties[name] = [];
    for (const value of values) {
      if (!(value instanceof Blob)) properties[name].push(value);
      else if (value.size > 0) properties[name].push(await linkTo(value, files, images, now));
    }
  }
  if (properties["content[html]"]) properties.content = [{ html: properties["content[html]"][0] }];
  return { properties: properties as Properties, files };
}

export async function linkTo(
  file: Blob,
  files: Map<string, Uint8Array>,
  images: ImageProcessor,
  now: number,
): Promise<string> {
  const media = await cleanMedia(new Uint8Array(await file.arrayBuffer()), images);
  const name = uploadName(media, now);
  files.set(name, media.bytes);
  return `https://upload.invalid${MEDIA_PATH}/${name}`;
}

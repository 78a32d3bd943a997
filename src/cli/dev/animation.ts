import { type Request, Response } from "miniflare";
import type { Gravity, ImageFormat, NativeStep } from "../../assets/images/plan.ts";
import { nodeToolchain } from "../local/toolchain.ts";

interface Transform {
  readonly width?: number;
  readonly height?: number;
  readonly gravity?: Gravity;
  readonly rotate?: 90 | 180 | 270;
  readonly blur?: number;
  readonly sharpen?: number;
}

interface ImageRequest {
  readonly transforms: readonly Transform[];
  readonly options: { readonly format: string; readonly quality?: number; readonly background?: string };
}

/** The reverse of the Worker's `transformFor`. */
function stepFor({ width, height, gravity, rotate, blur, sharpen }: Transform): NativeStep {
  if (width && height) return gravity ? { op: "cover", width, height, gravity } : { op: "resize", width, height };
  if (rotate) return { op: "rotate", degrees: rotate };
  if (blur) return { op: "blur", sigma: blur / 2 };
  return sharpen ? { op: "sharpen", sigma: sharpen } : { op: "mirror" };
}

/** Processes the images that may be animated, for the local Worker. */
export async function processAnimation(request: Request): Promise<Response> {
  const { transforms, options }: ImageRequest = JSON.parse(request.headers.get("image-job") ?? "");
  const { quality = 100, background } = options;
  const format = options.format.replace("image/", "") as ImageFormat;
  const bytes = new Uint8Array(await request.arrayBuffer());
  const encoding = { format, quality, background, lossless: quality === 100 };
  return nodeToolchain.images.process(bytes, transforms.map(stepFor), encoding).then(
    (image) => new Response(image),
    (error: Error) => new Response(error.message, { status: 422 }),
  );
}

import type { ImagesBinding, ImageTransform, ImageTransformer } from "@cloudflare/workers-types";
import { intercept } from "./intercept.ts";

type Input = Parameters<ImagesBinding["input"]>[0];
type OutputOptions = Parameters<ImageTransformer["output"]>[0];
type Output = Awaited<ReturnType<ImageTransformer["output"]>>;

/** One use of the binding, gathered from its chain of calls. `run` makes it for real. */
export interface ImageJob {
  readonly source: Blob;
  readonly transforms: readonly ImageTransform[];
  readonly options: OutputOptions;
  run(): Promise<Output>;
}

export const streamOf = (blob: Blob) => blob.stream() as unknown as Input;

export function interceptImages(images: ImagesBinding, around: (job: ImageJob) => Promise<Output>): ImagesBinding {
  const transformer = (input: Input, transforms: ImageTransform[]): Partial<ImageTransformer> => ({
    transform: (transform) => transformer(input, [...transforms, transform]) as ImageTransformer,
    async output(options) {
      const source = await new Response(input as unknown as ReadableStream).blob();
      const run = () =>
        transforms.reduce((image, step) => image.transform(step), images.input(streamOf(source))).output(options);
      return around({ source, transforms, options, run });
    },
  });
  return intercept(images, (method, [input], call) => (method === "input" ? transformer(input as Input, []) : call()));
}

/** Cloudflare's binding writes GIFs and keeps animation. Miniflare's does neither, so the command line does those. */
export function withAnimation(images: ImagesBinding, service: { fetch: typeof fetch }): ImagesBinding {
  return interceptImages(images, async ({ source, transforms, options, run }) => {
    const mayMove = /^(?:GIF|RIFF)/.test(await source.slice(0, 4).text()) && options.format === "image/webp";
    if (options.format !== "image/gif" && !mayMove) return run();
    const headers = { "image-job": JSON.stringify({ transforms, options }) };
    const response = await service.fetch("http://localhost/", { method: "POST", headers, body: source });
    if (!response.ok) throw new Error(await response.text());
    return { response: () => response } as unknown as Output;
  });
}

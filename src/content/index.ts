export type { Fragments } from "./fragments.ts";
export { CodeBlockContext } from "./hooks.ts";
export type * from "./host.ts";
export { PageContent, type RenderedBody, type RenderStringOptions, type Summary } from "./page-content.ts";
export { ContentPass } from "./pass.ts";
export { parseShortcodes, shortcodeNames } from "./shortcode-parser.ts";
export { stripHtml } from "./strip-html.ts";
export { checkTextLimits } from "./text-limits.ts";

const CONFIG = /(^|\/)((hugo|config)\.\w+|config\/.+)$/;
const TOOL_CONFIG = /(^|\/)(postcss|tailwind)\.config\.[cm]?js$/;
const SCRIPT_OR_STYLE = /\.([cm]?[jt]sx?|s[ac]ss|css)$/;
const TEMPLATE = /(^|\/)layouts\//;
const NAME = String.raw`((?:@[\w-][\w.-]*/)?[\w-][\w.-]*)`;
const MOUNTED = new RegExp(`node_modules/${NAME}`, "g");
const IMPORTED = new RegExp(String.raw`\b(?:from|import|require|use|forward|plugin)[\s(]{0,4}["']~?${NAME}`, "g");
const PLUGIN = new RegExp(String.raw`["'\s]${NAME}["':]`, "g");
/** Deckle has these built in, and never runs a site's copy. */
const BUILT_IN =
  /^(?:tailwindcss|@tailwindcss\/(?:cli|postcss|forms|typography)|postcss(?:-cli|-import|-nested|-nesting)?|autoprefixer|cssnano|rtlcss|.*purgecss|purgecss-whitelister)$/;

/** Tests, server functions and a CMS's settings import large packages, none of which Hugo reads. */
const NOT_FOR_HUGO =
  /^(?:themes\/[^/]+\/)?(?:tests?|__tests__|e2e|cypress|functions|netlify|tina|exampleSite)\/|\.(?:test|spec)\.\w+$/;

const isImporter = (path: string): boolean =>
  SCRIPT_OR_STYLE.test(path) && !/(^|\/)static\/|\.config\.\w+$|\.d\.[cm]?ts$/.test(path);

export const mayNamePackages = (path: string): boolean =>
  !NOT_FOR_HUGO.test(path) && (isImporter(path) || [CONFIG, TOOL_CONFIG, TEMPLATE].some((kind) => kind.test(path)));

/** What may be the names of the npm packages that a file mounts or imports. */
export function packageNamesIn(path: string, text: string): string[] {
  const patterns = [MOUNTED, ...(isImporter(path) ? [IMPORTED] : []), ...(TOOL_CONFIG.test(path) ? [PLUGIN] : [])];
  const names = patterns.flatMap((pattern) => Array.from(text.matchAll(pattern), ([, name = ""]) => name));
  return names.filter((name) => !BUILT_IN.test(name));
}

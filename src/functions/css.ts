import { bundle } from "../assets/compilers/bundle.ts";
import { compileSass } from "../assets/compilers/sass.ts";
import { CssString } from "../assets/compilers/vars.ts";
import { postCss } from "../assets/css/postcss.ts";
import { tailwind } from "../assets/css/tailwind.ts";
import { Options } from "../assets/options.ts";
import { fromString } from "../assets/transforms.ts";
import { toText } from "../go/values/cast.ts";
import { type StyleSheetOptions, styleSheet } from "../markup/markdown/index.ts";
import { namespace } from "./namespace.ts";
import { pipe } from "./pipes.ts";

function styleSheetOptions(options: Options, usualStyle: string): StyleSheetOptions {
  const text = (name: string) => options.text(name) || undefined;
  return {
    style: options.text("style", usualStyle),
    mode: text("mode"),
    modeSelector: options.flag("modeSelector"),
    classDark: text("classDark"),
    classLight: text("classLight"),
    highlightStyle: text("highlightStyle"),
    lineNumbersInlineStyle: text("lineNumbersInlineStyle"),
    lineNumbersTableStyle: text("lineNumbersTableStyle"),
    omitClassComments: options.flag("omitClassComments"),
  };
}

export const cssFunctions = namespace("css", {
  "Sass toCSS resources.ToCSS": pipe(compileSass),
  Build: pipe(bundle),
  ChromaStyles({ assets, config, needs }, given) {
    const options = new Options(given);
    const css = styleSheet(styleSheetOptions(options, config.markup.highlight.style), needs);
    return fromString(assets, options.text("targetPath"), css);
  },
  Quoted: (_, value) => new CssString(toText(value), true),
  Unquoted: (_, value) => new CssString(toText(value), false),
  "PostCSS postCSS resources.PostCSS": pipe(postCss),
  TailwindCSS: pipe(tailwind),
});

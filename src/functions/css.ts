import { bundle } from "../assets/compile/bundle.ts";
import { compileSass } from "../assets/compile/sass.ts";
import { CssString } from "../assets/compile/vars.ts";
import { toText } from "../values/cast.ts";
import type { Functions } from "./context.ts";
import { needsProgram, pipe } from "./pipes.ts";

const sass = pipe(compileSass);
const postCSS = needsProgram("PostCSS", "npx postcss assets/css/main.css -o assets/css/built.css");

export const css: Functions = {
  "css.Sass": sass,
  toCSS: sass,
  "resources.ToCSS"(context, first, ...rest) {
    context.warn("resources.ToCSS was removed from Hugo; use css.Sass");
    return sass(context, first, ...rest);
  },
  "css.Build": pipe(bundle),
  "css.Quoted": (_, value) => new CssString(toText(value), true),
  "css.Unquoted": (_, value) => new CssString(toText(value), false),
  "css.PostCSS": postCSS,
  "resources.PostCSS": postCSS,
  postCSS,
  "css.TailwindCSS": needsProgram("Tailwind's CLI", "npx @tailwindcss/cli -i assets/css/main.css -o assets/css/built.css"),
};

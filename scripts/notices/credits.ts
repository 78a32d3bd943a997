import { type Notice, standardLicence } from "./licence.ts";

const credit = (name: string, url: string, use: string, licence: string, copyright: string): Notice => ({
  title: `${name} (${licence})`,
  about: `${url}\n${use}`,
  text: `${copyright}\n\n${standardLicence(licence)}`,
});

/** Works that Deckle draws on, and that are no npm package of a bundle. Packages need no entry here. */
export const CREDITS: readonly Notice[] = [
  credit(
    "Hugo",
    "https://gohugo.io",
    "Deckle follows Hugo's behaviour and default settings, and its built-in templates print the markup and scripts that\nHugo's print. Deckle is not affiliated with the Hugo project.",
    "Apache-2.0",
    "Copyright The Hugo Authors.",
  ),
  credit(
    "Go",
    "https://go.dev",
    "Deckle's template language is that of text/template, and its escaper is derived from the design of html/template.\nesbuild's WebAssembly holds Go's runtime and standard library.",
    "BSD-3-Clause",
    "Copyright (c) 2009 The Go Authors. All rights reserved.",
  ),
  credit(
    "Chroma",
    "https://github.com/alecthomas/chroma",
    "The styles, the token classes, the names of languages and the markup of highlighted code are Chroma's.",
    "MIT",
    "Copyright (C) 2017 Alec Thomas",
  ),
  credit(
    "Prism",
    "https://prismjs.com",
    "The refractor package holds Prism's tokenizer and grammars.",
    "MIT",
    "Copyright (c) 2012 Lea Verou",
  ),
  credit(
    "flect",
    "https://github.com/gobuffalo/flect",
    "The words and endings of pluralize and singularize derive from flect's.",
    "MIT",
    "Copyright (c) 2019 Mark Bates",
  ),
];

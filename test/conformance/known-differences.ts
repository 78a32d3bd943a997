const NO_ANSWER = "When the service does not answer, Deckle shows a link and Hugo shows nothing.";

/** Each file in which Deckle differs from the recording, and why. A file that matches must not be listed. */
export const KNOWN_DIFFERENCES: Readonly<Record<string, string>> = {
  "pipes/minify-js/index.html": "A small script keeps the names of its variables. The page prints it as text.",
  "shortcodes/goat/index.html": "Hugo ends a line at a joint and starts another. Deckle draws one line through it.",
  "shortcodes/instagram/index.html": "The card that stands in until Instagram's script has run is Deckle's own.",
  "shortcodes/vimeo-simple/index.html": NO_ANSWER,
  "shortcodes/x-simple/index.html": NO_ANSWER,
  "shortcodes/x/index.html": NO_ANSWER,
};

import { toText } from "../values/cast.ts";
import { escapeHtml } from "../values/html-escape.ts";
import { GoObject, html, type Safe } from "../values/value.ts";
import { namespace } from "./namespace.ts";

const CELL_WIDTH = 8;
const CELL_HEIGHT = 16;

/** A diagram's characters on GoAT's grid, in an SVG of the size that Hugo gives it. */
class TextDiagram extends GoObject {
  readonly typeName = "diagrams.SVGDiagram";
  readonly Width: number;
  readonly Height: number;
  readonly Inner: Safe;

  constructor(text: string) {
    super();
    const rows = text.replace(/\r?\n$/, "").split(/\r?\n/);
    const widths = rows.map((row) => [...row].length * CELL_WIDTH);
    this.Width = widths.reduce((a, b) => Math.max(a, b)) + CELL_WIDTH;
    this.Height = rows.length * CELL_HEIGHT + 9;
    const lines = rows.map(
      (row, at) => `<text x="4" y="${(at + 1) * CELL_HEIGHT}" textLength="${widths[at]}">${escapeHtml(row)}</text>`,
    );
    this.Inner = html(`<g fill="currentColor" font-size="13" xml:space="preserve">${lines.join("")}</g>`);
  }

  Wrapped(): Safe {
    const size = `width="${this.Width}" height="${this.Height}"`;
    return html(`<svg xmlns="http://www.w3.org/2000/svg" font-family="monospace" ${size}>${this.Inner.text}</svg>`);
  }
}

export const diagramFunctions = namespace("diagrams", {
  Goat: ({ warn }, markup) => {
    warn("Deckle does not draw GoAT diagrams, so they are shown as text: commit them as SVG images");
    return new TextDiagram(toText(markup));
  },
});

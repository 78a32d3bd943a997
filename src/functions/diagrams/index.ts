import { toText } from "../../go/values/cast.ts";
import { GoObject, html, type Safe } from "../../go/values/value.ts";
import { namespace } from "../namespace.ts";
import { CELL_HEIGHT, CELL_WIDTH, draw } from "./draw.ts";
import { Grid } from "./grid.ts";

class Diagram extends GoObject {
  readonly typeName = "diagrams.goatDiagram";
  readonly Width: number;
  readonly Height: number;
  readonly Inner: Safe;

  constructor(text: string) {
    super();
    const grid = new Grid(text);
    this.Width = (grid.width + 1) * CELL_WIDTH;
    this.Height = grid.height * CELL_HEIGHT + 9;
    this.Inner = html(draw(grid));
  }

  Wrapped(): Safe {
    const kind = "class='diagram' xmlns='http://www.w3.org/2000/svg' version='1.1'";
    const size = `height='${this.Height}' width='${this.Width}'`;
    return html(`<svg ${kind} ${size} font-family='Menlo,Lucida Console,monospace'>\n${this.Inner.text}</svg>\n`);
  }
}

export const diagramFunctions = namespace("diagrams", {
  Goat: (_, markup) => new Diagram(toText(markup)),
});

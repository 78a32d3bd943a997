import { namespace } from "./namespace.ts";

export const diagramFunctions = namespace("diagrams", {
  Goat: (_, _markup) => {
    throw new Error("Deckle does not draw GoAT diagrams; commit the SVG that Hugo draws, and show it as an image");
  },
});

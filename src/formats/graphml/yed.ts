import type { XmlElement } from "@rgrove/parse-xml";
import { hexColour } from "../../drawing/palette.js";
import type { Position } from "../../model/types.js";
import { childrenOf, descendantsOf, nameOf, ownText } from "./xml.js";

/** What a picture of a node or edge says. */
export interface Graphics {
  /** Its caption, and then any other texts on it. */
  readonly texts: string[];
  position?: Position;
  colour?: string;
}

/** Reads the graphics that yEd, yEd Live and yFiles put in a `data` element. Says whether it held any. */
export function readGraphics(data: XmlElement, graphics: Graphics): boolean {
  const all = descendantsOf(data);
  // A group is drawn once open and once closed.
  const realizers = all.find((element) => nameOf(element) === "Realizers");
  const shown = realizers && (childrenOf(realizers)[0] as XmlElement | undefined);
  for (const element of shown ? descendantsOf(shown) : all) {
    const name = nameOf(element);
    const { x, y, width, height, X, Y, Width, Height, color, Text } = element.attributes;
    if (/^(?:(?:Node|Edge|Attribute|Method)?Label|Label\.Text)$/.test(name)) {
      const text = (Text ?? ownText(element)).trim();
      if (text !== "") graphics.texts.push(text);
    } else if (name === "Geometry" || name === "RectD") {
      const centre = {
        x: Number(x ?? X) + Number(width ?? Width ?? 0) / 2,
        y: Number(y ?? Y) + Number(height ?? Height ?? 0) / 2,
      };
      if (Number.isFinite(centre.x + centre.y)) graphics.position ??= centre;
    } else if (name === "Fill") graphics.colour ??= hexColour(color);
  }
  return all.some(({ name }) => /^(?:y|yed|yjs|x):/.test(name)) || graphics.texts.length > 0;
}

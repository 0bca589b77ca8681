import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { quote } from "../../model/results/messages.js";
import { errorAt } from "../text.js";

/** The root of a GraphML document. The parser fetches nothing, and expands none of a DTD's entities. */
export function parseGraphml(text: string): XmlElement {
  // XML allows nothing before its declaration, but a pasted file often starts with a blank line.
  const start = Math.max(0, text.search(/\S/));
  let root: XmlElement;
  try {
    root = parseXml(text.slice(start)).root as XmlElement;
  } catch (error) {
    if (error instanceof RangeError) throw errorAt("graphml", text, 0, "the XML is nested too deeply");
    if (!(error instanceof XmlError)) throw error;
    const problem = error.message.replace(/ \(line \d+, column \d+\)\n.*/s, "");
    throw errorAt("graphml", text, start + error.pos, `broken XML: ${quote(problem).slice(1, -1)}`);
  }
  if (nameOf(root) !== "graphml") {
    throw errorAt(
      "graphml",
      text,
      text.indexOf(`<${root.name}`),
      `expected <graphml>, found ${quote(root.name)}`,
    );
  }
  return root;
}

/** An element's name without its prefix. */
export function nameOf({ name }: XmlElement): string {
  return name.slice(name.indexOf(":") + 1);
}

export function childrenOf({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => child instanceof XmlElement);
}

/** An element and all the elements in it, in order. */
export function descendantsOf(element: XmlElement): XmlElement[] {
  const all: XmlElement[] = [];
  for (const waiting = [element]; waiting.length > 0; ) {
    const next = waiting.pop() as XmlElement;
    all.push(next);
    for (const child of childrenOf(next).reverse()) waiting.push(child);
  }
  return all;
}

/** An element's own text, without that of the elements in it. */
export function ownText({ children }: XmlElement): string {
  let text = "";
  for (const child of children) if ("text" in child && !(child instanceof XmlElement)) text += child.text;
  return text;
}

/** Where an element starts in the text. Offsets slow the parser, so this counts tags, and only for an error. */
export function offsetOf(element: XmlElement, text: string): number {
  const namesakes = descendantsOf(element.document?.root as XmlElement).filter(
    ({ name }) => name === element.name,
  );
  const tags = [...text.matchAll(/<!--.*?-->|<!\[CDATA\[.*?\]\]>|<([^\s/>]+)/gs)].filter(
    ([, name]) => name === element.name,
  );
  return tags[namesakes.indexOf(element)]?.index ?? 0;
}

import { XmlElement } from "@rgrove/parse-xml";

/** An element's name without its prefix. */
export function nameOf({ name }: XmlElement): string {
  return name.slice(name.indexOf(":") + 1);
}

export function childrenOf({ children }: XmlElement): XmlElement[] {
  return children.filter(isElement);
}

export function hasChildren({ children }: XmlElement): boolean {
  return children.some(isElement);
}

export function isGraph(node: unknown): node is XmlElement {
  return isElement(node) && nameOf(node) === "graph";
}

export function isElement(node: unknown): node is XmlElement {
  return node instanceof XmlElement;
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
  const sameName = descendantsOf(element.document?.root as XmlElement).filter(
    ({ name }) => name === element.name,
  );
  const tags = [...text.matchAll(/<!--.*?-->|<!\[CDATA\[.*?\]\]>|<([^\s/>]+)/gs)].filter(
    ([, name]) => name === element.name,
  );
  return tags[sameName.indexOf(element)]?.index ?? 0;
}

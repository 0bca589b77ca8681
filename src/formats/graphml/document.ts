import type { XmlDocument, XmlElement } from "@rgrove/parse-xml";
import { parseXml, XmlError } from "@rgrove/parse-xml";
import { LIMITS } from "../../model/limits.js";
import { count, quote } from "../../model/results/messages.js";
import { errorAt, occurs } from "../text.js";
import type { Batch } from "./batches.js";
import { findBatches } from "./batches.js";
import { isGraph, nameOf, offsetOf } from "./xml.js";

/** XML that was cut from a file, with a way back to the file's offsets. */
interface Excerpt {
  readonly xml: string;
  readonly inFile: (offset: number) => number;
}

const WRAPPER = { start: "<graph>", end: "</graph>" };

/** A GraphML file, parsed a part at a time. The parser fetches nothing, and expands none of a DTD's entities. */
export class GraphmlDocument {
  /** The root, without the batches of its graphs. */
  readonly root: XmlElement;
  readonly graphs: readonly XmlElement[];
  private readonly batches: readonly (readonly Batch[])[];
  private readonly excerpts = new WeakMap<XmlDocument, Excerpt>();

  constructor(readonly text: string) {
    this.batches = findBatches(text);
    this.root = this.parse(withoutBatches(text, this.batches));
    if (nameOf(this.root) !== "graphml")
      this.fail(this.root, `expected <graphml>, found ${quote(this.root.name)}`);
    this.graphs = this.root.children.filter(isGraph);
    if (this.graphs.length === 0) this.fail(this.root, "there is no <graph>");
  }

  /** The content of a top-level graph, as the children of one element after another. Batches without `wanted` are left out. */
  *partsOf(graph: number, wanted: "hasEdges" | "hasOthers"): Generator<XmlElement> {
    for (const batch of this.batches[graph] ?? []) {
      if (!batch[wanted]) continue;
      // A joined text is flat, and so quicker to scan than a concatenated one.
      const xml = [WRAPPER.start, this.text.slice(batch.start, batch.end), WRAPPER.end].join("");
      yield this.parse({ xml, inFile: (offset) => batch.start + Math.max(0, offset - WRAPPER.start.length) });
    }
    yield this.graphs[graph];
  }

  fail(element: XmlElement, problem: string): never {
    const { xml, inFile } = this.excerpts.get(element.document as XmlDocument) as Excerpt;
    throw errorAt("graphml", this.text, inFile(offsetOf(element, xml)), problem);
  }

  private parse(excerpt: Excerpt): XmlElement {
    const failure = (offset: number, problem: string) =>
      errorAt("graphml", this.text, excerpt.inFile(offset), problem);
    const { xml } = excerpt;
    if (xml.length > LIMITS.graphmlElementSize || occurs(xml, "<", LIMITS.graphmlElementTags + 1)) {
      const limit = `${LIMITS.graphmlElementSize / 2 ** 20} MiB or ${count(LIMITS.graphmlElementTags, "tag")}`;
      throw failure(0, `an element near here is never closed, or is larger than the limit of ${limit}`);
    }
    try {
      const document = parseXml(xml);
      this.excerpts.set(document, excerpt);
      return document.root as XmlElement;
    } catch (error) {
      if (error instanceof RangeError) throw failure(0, "the XML is nested too deeply");
      if (!(error instanceof XmlError)) throw error;
      const problem = error.message.replace(/ \(line \d+, column \d+\)\n.*/s, "");
      throw failure(afterCharacters(xml, error.pos), `broken XML: ${quote(problem).slice(1, -1)}`);
    }
  }
}

function withoutBatches(text: string, graphs: readonly (readonly Batch[])[]): Excerpt {
  // XML allows nothing before its declaration, but a pasted file often starts with a blank line.
  const spans = [{ start: Math.max(0, text.search(/\S/)), end: text.length }];
  for (const batches of graphs) {
    if (batches.length === 0) continue;
    spans[spans.length - 1].end = batches[0].start;
    spans.push({ start: batches[batches.length - 1].end, end: text.length });
  }
  const inFile = (offset: number) => {
    let rest = offset;
    for (const { start, end } of spans) {
      if (rest < end - start) return start + rest;
      rest -= end - start;
    }
    return text.length;
  };
  return { xml: spans.map(({ start, end }) => text.slice(start, end)).join(""), inFile };
}

/** The parser counts an emoji as one character, where a string has two. */
function afterCharacters(text: string, characters: number): number {
  let at = 0;
  for (let i = 0; i < characters; i++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return at;
}

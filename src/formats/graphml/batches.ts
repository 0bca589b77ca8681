/** A run of whole elements directly inside a top-level `graph`. */
export interface Batch {
  readonly start: number;
  end: number;
  hasEdges: boolean;
  /** Whether it has nodes, or anything else that is no plain edge. */
  hasOthers: boolean;
}

/** Small enough that a batch's tree is collected while it is still young. */
const BATCH_SIZE = 16_384;
/** Deeper than the parser can follow. */
const MAX_DEPTH = 50_000;
const NAME = /[^\s/<>"']*/y;
const IN_TAG = /["'<>]/g;
const IN_DOCTYPE = /["'[>]/g;
const END_OF_SUBSET = /\]\s*>/g;
const CLOSERS = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
];

/**
 * Cuts the content of each top-level graph into batches, in order, since the tree of a whole file takes thirty times its
 * size. This only follows tags. It stops at one that is broken, and leaves the parser to say what is wrong.
 */
export function findBatches(text: string): Batch[][] {
  const graphs: Batch[][] = [];
  const open: string[] = [];
  let child = { start: 0, isEdge: false, hasGraph: false };
  for (let at = text.indexOf("<"), end = 0; at >= 0; at = text.indexOf("<", end)) {
    const mark = text[at + 1];
    end = mark === "!" || mark === "?" ? endOfNonElement(text, at) : endOfTag(text, at, IN_TAG);
    if (end < 0 || open.length > MAX_DEPTH || text[end - 1] !== ">") break;
    if (mark === "!" || mark === "?") continue;
    const name = nameAt(text, at + (mark === "/" ? 2 : 1));
    if (mark !== "/") {
      if (open.length === 1 && hasLocalName(name, "graph")) graphs.push([]);
      if (open.length === 2) child = { start: at, isEdge: hasLocalName(name, "edge"), hasGraph: false };
      else if (hasLocalName(name, "graph")) child.hasGraph = true;
      if (text[end - 2] !== "/") {
        open.push(name);
        continue;
      }
    } else if (open.pop() !== name) break;
    if (open.length !== 2 || !hasLocalName(open[1], "graph")) continue;
    const batch = batchFor(graphs[graphs.length - 1], child.start);
    batch.end = end;
    batch.hasEdges ||= child.isEdge || child.hasGraph;
    batch.hasOthers ||= !child.isEdge || child.hasGraph;
  }
  return graphs;
}

function batchFor(batches: Batch[], start: number): Batch {
  const last = batches.at(-1);
  if (last && last.end - last.start < BATCH_SIZE) return last;
  const batch = { start: last?.end ?? start, end: start, hasEdges: false, hasOthers: false };
  batches.push(batch);
  return batch;
}

function hasLocalName(name: string, local: string): boolean {
  return name.endsWith(local) && name.indexOf(":") + 1 === name.length - local.length;
}

function nameAt(text: string, at: number): string {
  NAME.lastIndex = at;
  NAME.test(text);
  return text.slice(at, NAME.lastIndex);
}

/** The offset after the first of some marks that stands outside quotes, or -1. */
function endOfTag(text: string, start: number, marks: RegExp): number {
  for (marks.lastIndex = start + 1; marks.test(text); ) {
    const mark = text[marks.lastIndex - 1];
    if (mark !== '"' && mark !== "'") return marks.lastIndex;
    const closing = text.indexOf(mark, marks.lastIndex);
    if (closing < 0) break;
    marks.lastIndex = closing + 1;
  }
  return -1;
}

/** The offset after a comment, a CDATA section, an instruction or a document type, or -1. */
function endOfNonElement(text: string, start: number): number {
  for (const [opener, closer] of CLOSERS) {
    if (!text.startsWith(opener, start)) continue;
    const at = text.indexOf(closer, start + opener.length);
    return at < 0 ? at : at + closer.length;
  }
  const end = endOfTag(text, start, IN_DOCTYPE);
  if (text[end - 1] !== "[") return end;
  END_OF_SUBSET.lastIndex = end;
  return END_OF_SUBSET.test(text) ? END_OF_SUBSET.lastIndex : -1;
}

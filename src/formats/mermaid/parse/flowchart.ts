import type { Preamble } from "./preamble.js";
import type { LinkSyntax, RawText } from "./tokens.js";

/** A node of a flowchart. Mermaid calls it a vertex. */
export interface Vertex {
  readonly id: string;
  text?: RawText;
  isCircle?: boolean;
  shape?: string;
  /** The quoted texts of its `click` statements. */
  clicks?: string[];
}

export interface Subgraph {
  readonly id: string;
  readonly title: RawText;
  /** Its offset in the source, for an error message. */
  readonly at: number;
  direction?: string;
  /** The ids mentioned directly inside it. */
  readonly mentioned: string[];
}

/** A link between two ids. `a & b --> c` gives two edges with one `link`. */
export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly link: LinkSyntax;
}

/** A flowchart as written, in Mermaid's own terms. */
export interface Flowchart extends Preamble {
  accessibleTitle?: string;
  description?: string;
  readonly vertices: Map<string, Vertex>;
  readonly edges: Edge[];
  readonly subgraphs: Map<string, Subgraph>;
  /** As in Mermaid, an id belongs to the first subgraph to close that mentions it. */
  readonly parents: Map<string, Subgraph>;
  /** The styles of each class. */
  readonly classDefs: Map<string, string>;
  /** The classes of each id. */
  readonly classes: Map<string, string[]>;
  /** The styles of each id. */
  readonly styles: Map<string, string>;
  /** The styles of each edge, by its index or under `default`. */
  readonly linkStyles: Map<string, string>;
  /** What was understood, but has no place in an artefact. */
  readonly ignored: Set<string>;
}

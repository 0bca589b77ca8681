import { spokenNames } from "../../drawing/pictured-names.js";
import type { MatchValue } from "../../formats/cypher/patterns/rows.js";
import type { Budget } from "../../formats/cypher/read/budget.js";
import { UNTYPED } from "../../model/artefact.js";
import { memoise } from "../../model/collections.js";
import { shorten, visible } from "../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { endsOf } from "../../operations/query/relationships.js";
import type { Path } from "../../operations/query/shortest-path.js";

/** A longer cell pushes the rest of its own row along, and not the whole column. */
const WIDEST_COLUMN = 48;
const LONGEST_NAME = 200;
/** About what words take until they are printed, by when they have been padded and copied several times. */
const BYTES = { cell: 128, character: 6 };

/** Such as `-USES->` or `<-USES-`. */
export function arrow(type: string, isForward: boolean): string {
  const line = `-${type === UNTYPED ? "" : type}-`;
  return isForward ? `${line}>` : `<${line}`;
}

/** Such as `Shop -USES-> Pay <-OWNS- Payments`. */
export function pathInWords({ nodes, relationships }: Path, nameOf: (node: GraphNode) => string): string {
  const steps = relationships.map(
    ({ type, fromId }, i) => ` ${arrow(type, fromId === nodes[i].id)} ${nameOf(nodes[i + 1])}`,
  );
  return nameOf(nodes[0]) + steps.join("");
}

/** Puts matches in words. Those can take far more memory than the matches, so they count against the search's limits. */
export class MatchWords {
  private readonly nameOf: (node: GraphNode) => string;

  constructor(
    private readonly artefact: Artefact,
    private readonly budget: Budget,
  ) {
    const spoken = spokenNames(artefact.graph.nodes);
    this.nameOf = memoise((node: GraphNode) => visible(shorten(spoken(node), LONGEST_NAME)));
  }

  /** One line for all the paths of a match. */
  paths(paths: readonly Path[]): string {
    return this.cells(paths).join(", ");
  }

  /** The words for each value of a row. */
  cells(values: readonly MatchValue[]): string[] {
    return values.map((value) => {
      const cell = this.inWords(value);
      const bytes = BYTES.cell + BYTES.character * cell.length;
      this.budget.keep(bytes);
      this.budget.spend(bytes >> 6);
      return cell;
    });
  }

  private inWords(value: MatchValue): string {
    if ("nodes" in value) return pathInWords(value, this.nameOf);
    if ("uuid" in value) return this.nameOf(value);
    if (!("type" in value)) return `[${value.map((each) => this.inWords(each)).join(", ")}]`;
    const { from, to } = endsOf(this.artefact, value);
    return pathInWords({ nodes: [from, to], relationships: [value] }, this.nameOf);
  }
}

/** The lines of a table whose columns line up. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const all = [headings.map(visible), ...rows];
  const widths = headings.map((_, i) =>
    all.reduce((widest, cells) => Math.min(Math.max(widest, cells[i].length), WIDEST_COLUMN), 0),
  );
  return all.map((cells) =>
    cells.map((cell, i) => (i < cells.length - 1 ? cell.padEnd(widths[i]) : cell)).join(" | "),
  );
}

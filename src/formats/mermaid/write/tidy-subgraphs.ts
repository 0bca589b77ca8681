import { DIRECTIONS, PREFIX, setting } from "../../../drawing/flowchart-look.js";
import { LIMITS } from "../../../model/limits.js";
import type { Artefact, GraphNode, JsonObject, JsonValue } from "../../../model/types.js";
import { getOwn, isRecord, valueText } from "../../../model/values/properties.js";
import { escapeLabel } from "../escape.js";
import type { IdAllocator } from "./tidy-ids.js";
import type { Styling } from "./tidy-styles.js";

/** A subgraph, or the diagram itself: the lines of its nodes, and the subgraphs inside it. */
interface Block {
  readonly head: readonly string[];
  readonly members: (string | Block)[];
  readonly id?: string;
}

/** The subgraphs of a tidy diagram: by `groupBy`, or else those that the flowchart was written with. */
export class Subgraphs {
  private readonly top: Block = { head: [], members: [] };
  private readonly byKey = new Map<string, Block>();

  constructor(
    private readonly artefact: Artefact,
    private readonly groupBy: string | undefined,
    private readonly ids: IdAllocator,
    private readonly styling: Styling,
  ) {}

  /** Puts a node's lines in its subgraph, or at the top level if it has none. */
  add(node: GraphNode, lines: readonly string[]): void {
    (this.blockOf(node) ?? this.top).members.push(...lines);
  }

  private blockOf(node: GraphNode): Block | undefined {
    const value = getOwn(node.properties, this.groupBy ?? "group");
    const title = value === undefined ? undefined : valueText(value);
    if (this.groupBy !== undefined) return title === undefined ? undefined : this.block(title, { title });
    // A node whose `group` is no longer the title of its subgraph has left that subgraph.
    const key = setting(node, "subgraph");
    return this.look(key)?.title === (title ?? "") ? this.keptBlock(key) : undefined;
  }

  /** The id for the subgraph that had the id `key` in its flowchart. Asking for it makes sure that it is drawn. */
  idOf(key: JsonValue | undefined): string | undefined {
    return this.groupBy === undefined ? this.keptBlock(key)?.id : undefined;
  }

  lines(): string[] {
    // No node asks for an empty subgraph, so those are added here.
    for (const name in this.artefact.appearance?.style) {
      const key = name.slice(`${PREFIX}subgraph:`.length);
      if (this.look(key)?.isEmpty) this.idOf(key);
    }
    return linesOf(this.top);
  }

  private look(key: JsonValue | undefined): JsonObject | undefined {
    const look = typeof key === "string" ? setting(this.artefact, `subgraph:${key}`) : undefined;
    return isRecord(look) && typeof look.title === "string" ? (look as JsonObject) : undefined;
  }

  /** The block of a subgraph that was kept from a flowchart. The depth is limited, since the settings may form a cycle. */
  private keptBlock(key: JsonValue | undefined, depth = 0): Block | undefined {
    const look = depth < LIMITS.nesting ? this.look(key) : undefined;
    return look && this.block(key as string, look, depth);
  }

  private block(key: string, look: JsonObject, depth = 0): Block {
    const known = this.byKey.get(key);
    if (known) return known;
    const title = look.title as string;
    const parent = this.keptBlock(look.subgraph, depth + 1) ?? this.top;
    const id =
      (this.groupBy === undefined ? this.ids.keep(key) : undefined) ?? this.ids.fromName(`${title} group`);
    const direction = DIRECTIONS.find((each) => each === look.direction);
    const head = [
      `subgraph ${id}["${escapeLabel(title) || " "}"]`,
      ...(direction ? [`direction ${direction}`] : []),
    ];
    const block = { id, head, members: [] };
    this.styling.applyKept(id, look.classes, look.style);
    this.byKey.set(key, block);
    parent.members.push(block);
    return block;
  }
}

function linesOf({ members }: Block): string[] {
  return members.flatMap((member) => {
    if (typeof member === "string") return member;
    const [opening, ...settings] = member.head;
    return [opening, ...[...settings, ...linesOf(member)].map((line) => `  ${line}`), "end"];
  });
}

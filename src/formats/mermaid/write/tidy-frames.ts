import { DIRECTIONS, PREFIX, setting } from "../../../drawing/flowchart-look.js";
import { LIMITS } from "../../../model/limits.js";
import type { Artefact, GraphNode, JsonObject, JsonValue } from "../../../model/types.js";
import { getOwn, isRecord, valueText } from "../../../model/values/properties.js";
import { escapeLabel } from "../escape.js";
import type { Ids } from "./tidy-ids.js";
import type { Styling } from "./tidy-styles.js";

/** A subgraph, or the diagram itself: the lines of its nodes, and the subgraphs inside it. */
interface Frame {
  readonly head: readonly string[];
  readonly members: (string | Frame)[];
  readonly id?: string;
}

/** The subgraphs of a tidy diagram: by `groupBy`, or else those that the flowchart was written with. */
export class Frames {
  private readonly top: Frame = { head: [], members: [] };
  private readonly byKey = new Map<string, Frame>();

  constructor(
    private readonly artefact: Artefact,
    private readonly groupBy: string | undefined,
    private readonly ids: Ids,
    private readonly styling: Styling,
  ) {}

  /** Puts a node's lines in its subgraph. One whose `group` has been changed since has left it. */
  add(node: GraphNode, lines: readonly string[]): void {
    const value = getOwn(node.properties, this.groupBy ?? "group");
    const title = value === undefined ? undefined : valueText(value);
    const key = setting(node, "subgraph");
    let frame: Frame | undefined;
    if (this.groupBy !== undefined) frame = title === undefined ? undefined : this.frame(title, { title });
    else if (this.look(key)?.title === (title ?? "")) frame = this.written(key);
    (frame ?? this.top).members.push(...lines);
  }

  /** The id of the subgraph that has this key in the look, which is then drawn. */
  idOf(key: JsonValue | undefined): string | undefined {
    return this.groupBy === undefined ? this.written(key)?.id : undefined;
  }

  lines(): string[] {
    for (const name in this.artefact.appearance?.style) {
      const key = name.slice(`${PREFIX}subgraph:`.length);
      if (this.look(key)?.isEmpty) this.idOf(key);
    }
    const linesOf = ({ members }: Frame): string[] =>
      members.flatMap((member) =>
        typeof member === "string"
          ? member
          : [
              member.head[0],
              ...[...member.head.slice(1), ...linesOf(member)].map((line) => `  ${line}`),
              "end",
            ],
      );
    return linesOf(this.top);
  }

  private look(key: JsonValue | undefined): JsonObject | undefined {
    const look = typeof key === "string" ? setting(this.artefact, `subgraph:${key}`) : undefined;
    return isRecord(look) && typeof look.title === "string" ? (look as JsonObject) : undefined;
  }

  private written(key: JsonValue | undefined, depth = 0): Frame | undefined {
    const look = depth < LIMITS.nesting ? this.look(key) : undefined;
    return look && this.frame(key as string, look, depth);
  }

  private frame(key: string, look: JsonObject, depth = 0): Frame {
    const known = this.byKey.get(key);
    if (known) return known;
    const title = look.title as string;
    const parent = this.written(look.subgraph, depth + 1) ?? this.top;
    const id =
      (this.groupBy === undefined ? this.ids.own(key) : undefined) ?? this.ids.named(`${title} group`);
    const direction = DIRECTIONS.find((each) => each === look.direction);
    const head = [
      `subgraph ${id}["${escapeLabel(title) || " "}"]`,
      ...(direction ? [`direction ${direction}`] : []),
    ];
    const frame = { id, head, members: [] };
    this.styling.own(id, look.classes, look.style);
    this.byKey.set(key, frame);
    parent.members.push(frame);
    return frame;
  }
}

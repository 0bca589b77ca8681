import type { ReadonlySignal } from "@preact/signals";
import { uuidV7 } from "../../../model/identity.js";
import { quote } from "../../../model/results/messages.js";
import type { GraphNode, Position, Relationship } from "../../../model/types.js";
import { withoutMemory } from "../../../operations/compare/import/memory.js";
import { isNode, keyOf } from "../../items.js";
import type { Canvas } from "../../page/canvas/canvas.js";
import { type Editor, explained } from "./editor.js";
import * as edits from "./edits.js";
import { ask } from "./server.js";

/** In the picture's units: the room that a node needs with its name, and one step of an arrow key. */
const ROOM = 150;
const NUDGE = 10;

/** What buttons, keys and gestures do. */
export class Commands {
  constructor(
    private readonly editor: Editor,
    private readonly picture: ReadonlySignal<Canvas | undefined>,
  ) {}

  /** Without a position, the node goes in the free spot nearest to the middle of the view. */
  addNode(position?: Position): void {
    const { x1, x2, y1, y2 } = this.canvas.view.extent();
    const middle = this.canvas.toScene({ x: (x1 + x2) / 2, y: (y1 + y2) / 2 });
    this.addAndName(edits.addNode(uuidV7(), position ?? this.freeSpotNear(middle)), "nodes");
  }

  connect(from: string, to: string): void {
    this.addAndName(edits.connect(from, to), "relationships");
  }

  addConnectedNode(from: string, position: Position): void {
    const uuid = uuidV7();
    this.addAndName(edits.inOrder(edits.addNode(uuid, position), edits.connect(from, uuid)), "nodes");
  }

  askWhatToConnect(from: GraphNode): void {
    const { explorer } = this.editor;
    explorer.request.value = {
      prompt: `Choose the node to connect ${quote(explorer.index.value.nameOf(from))} to.`,
      answer: (to) => this.connect(from.uuid, to.uuid),
    };
  }

  rename(): void {
    const [item, ...others] = this.selected;
    if (item && others.length === 0) this.editor.naming.value = { key: keyOf(item), isNew: false };
  }

  remove(): void {
    this.change("delete", edits.remove(this.selected));
  }

  reverse(): void {
    const relationships = this.selected.filter((item): item is Relationship => !isNode(item));
    this.change("reverse", edits.reverse(relationships), {
      select: (graph) => graph.relationships.slice(-relationships.length),
    });
  }

  duplicate(): void {
    const nodes = this.selected.filter(isNode);
    if (nodes.length === 0) return;
    const spots = nodes.map(positionOf);
    const beside = this.freeSpotNear(spots[0], spots);
    const place = (node: GraphNode) => moved(positionOf(node), beside.x - spots[0].x, beside.y - spots[0].y);
    this.change("duplicate", edits.duplicate(nodes, place), {
      select: (graph) => graph.nodes.slice(-nodes.length),
    });
    this.editor.explorer.revealed.value = this.selected.map(keyOf);
  }

  move(positions: ReadonlyMap<string, Position>): void {
    this.change("move", edits.move(positions));
  }

  /** Moves the selected nodes by steps. A run of such moves is undone as one. */
  nudge(right: number, down: number): void {
    const { x, y } = this.canvas.toScene({ x: right * NUDGE, y: down * NUDGE });
    const positions = new Map(
      this.selected.filter(isNode).map((node) => [node.uuid, moved(positionOf(node), x, y)]),
    );
    this.change("nudge", edits.move(positions), {
      joinsLastStep: this.editor.history.toUndo.value === "nudge",
    });
  }

  choose(key: string, isAdding: boolean): void {
    const item = this.editor.explorer.index.value.get(key);
    if (item) this.editor.explorer.choose(item, isAdding);
  }

  selectAll(): void {
    const { explorer } = this.editor;
    explorer.select(explorer.drawn.value.nodes.map(keyOf));
  }

  async layOut(): Promise<void> {
    const artefact = withoutMemory(this.editor.session.current.value);
    try {
      const positions = await ask<Position[]>("layout", artefact);
      this.change(
        "lay out",
        edits.move(new Map(artefact.graph.nodes.map(({ uuid }, i) => [uuid, positions[i]]))),
      );
    } catch (error) {
      this.editor.refusal.value = explained(error);
    }
  }

  undo(): void {
    this.editor.attempt(() => this.editor.history.undo());
  }

  redo(): void {
    this.editor.attempt(() => this.editor.history.redo());
  }

  private get canvas(): Canvas {
    return this.picture.value as Canvas;
  }

  private get selected() {
    return this.editor.explorer.selected.value;
  }

  private change(...change: Parameters<Editor["change"]>): void {
    this.editor.attempt(() => this.editor.change(...change));
  }

  private addAndName(edit: edits.Edit, list: "nodes" | "relationships"): void {
    const { editor } = this;
    editor.attempt(() => {
      editor.change(list === "nodes" ? "add node" : "connect", edit, {
        select: (graph) => graph[list].slice(-1),
      });
      editor.explorer.query.value = "";
      editor.naming.value = { key: keyOf(this.selected[0]), isNew: true };
    });
  }

  /** The nearest spot, ring by ring, to which the first of a group of spots can move with all of them free. */
  private freeSpotNear(centre: Position, group: readonly Position[] = [centre]): Position {
    const room = this.canvas.toScene({ x: ROOM, y: 0 }).x || 1;
    const taken = this.editor.session.current.value.graph.nodes.map(positionOf);
    const isFree = ({ x, y }: Position) =>
      taken.every((other) => Math.hypot(other.x - x, other.y - y) >= room);
    for (let ring = 0; ; ring++) {
      for (let step = 0; step < Math.max(1, 6 * ring); step++) {
        const angle = (step / Math.max(1, 6 * ring)) * 2 * Math.PI;
        const [x, y] = [Math.cos(angle), Math.sin(angle)].map((share) =>
          Math.round(share * ring * room * 1.2),
        );
        if (group.every((spot) => isFree(moved(spot, x, y)))) return moved(centre, x, y);
      }
    }
  }
}

function positionOf({ position }: GraphNode): Position {
  return position ?? { x: 0, y: 0 };
}

function moved({ x, y }: Position, right: number, down: number): Position {
  return { x: x + right, y: y + down };
}

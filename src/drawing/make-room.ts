import { makeNode } from "../model/artefact.js";
import type { Appearance, GraphNode, Position } from "../model/types.js";
import { isNear, Space } from "./space.js";

/** arrows.app's default radius, and a bound past which a circle is a backdrop that others are meant to lie on. */
const RADIUS = 50;
const LARGEST_RADIUS = 400;
/** The room left between a moved node and any other, for labels and a relationship's type. */
const GAP = 120;
const RINGS = 3;

/** Where a node that a block is bound to lies on the canvas, and where the block's own drawing had it. */
export interface Anchor {
  readonly here: Position;
  readonly there: Position;
}

/** Nodes that stay where they are, among which blocks of others are fitted in. */
export class Canvas {
  private readonly space: Space;
  private readonly usualRadius: number;
  private readonly widest: number;

  /** `nodes` is changed in place as blocks of it move. `drawing` is the look of the whole. */
  constructor(
    private readonly nodes: GraphNode[],
    drawing: Appearance | undefined,
  ) {
    this.usualRadius = radiusIn(drawing) ?? RADIUS;
    let widest = this.usualRadius;
    for (const node of nodes) if (node.appearance) widest = Math.max(widest, this.radius(node));
    this.widest = widest;
    this.space = new Space(nodes.length, widest * 2 + GAP);
  }

  /** Fixes nodes, given by their positions in the list, where they are. */
  fix(block: Iterable<number>): void {
    for (const at of block) {
      const node = this.nodes[at];
      if (isNear(node.position)) this.space.add(node.position, this.radius(node));
    }
  }

  /** Whether any of these nodes covers a fixed one. */
  collides(block: readonly number[]): boolean {
    return this.isInTheWay(block, { x: 0, y: 0 }, 0);
  }

  /** Moves nodes as one to free space: near their anchors if there is room, and otherwise beside everything. */
  move(block: readonly number[], anchors: readonly Anchor[]): void {
    const { nodes } = this;
    const drawn = block.map((at) => nodes[at].position).filter(isNear);
    const [here, there] = [
      centreOf(anchors.map((each) => each.here)),
      centreOf(anchors.map((each) => each.there)),
    ];
    const aligned = { x: Math.round(here.x - there.x), y: Math.round(here.y - there.y) };
    const centre = centreOf(drawn);
    const wanted = anchors.length > 0 ? here : centre;
    const nearest = (shifts: Position[]) =>
      shifts.sort((a, b) => distance(plus(centre, a), wanted) - distance(plus(centre, b), wanted));

    let shift: Position | undefined;
    for (let ring = 0; !shift && anchors.length > 0 && ring <= RINGS; ring++) {
      shift = nearest(this.ring(aligned, ring)).find((each) => !this.isInTheWay(block, each, GAP));
    }
    shift ??= nearest(this.outside(drawn, aligned))[0];
    for (const at of block) {
      const { id, uuid, labels, position, appearance } = nodes[at];
      if (position)
        nodes[at] = makeNode(id, uuid, labels, nodes[at], Object.freeze(plus(position, shift)), appearance);
    }
  }

  private isInTheWay(block: readonly number[], { x, y }: Position, gap: number): boolean {
    return block.some((at) => {
      const node = this.nodes[at];
      return (
        isNear(node.position) &&
        this.space.isTaken(node.position.x + x, node.position.y + y, this.radius(node) + gap)
      );
    });
  }

  private ring(around: Position, ring: number): Position[] {
    const step = ring * (this.widest * 2 + GAP * 1.5);
    return Array.from({ length: ring * 8 || 1 }, (_, i) => {
      const angle = (i * Math.PI) / (ring * 4 || 1);
      return plus(around, { x: Math.round(step * Math.cos(angle)), y: Math.round(step * Math.sin(angle)) });
    });
  }

  /** The shifts that put a block to the right of, below, to the left of and above all that is fixed. */
  private outside(drawn: readonly Position[], { x, y }: Position): Position[] {
    const { space } = this;
    const own = new Space(drawn.length, 1);
    for (const position of drawn) own.add(position, 0);
    const apart = this.widest * 2 + GAP * 2;
    return [
      { x: Math.ceil(space.right - own.left + apart), y },
      { x, y: Math.ceil(space.bottom - own.top + apart) },
      { x: Math.floor(space.left - own.right - apart), y },
      { x, y: Math.floor(space.top - own.bottom - apart) },
    ];
  }

  private radius(node: GraphNode): number {
    return radiusIn(node.appearance) ?? this.usualRadius;
  }
}

function radiusIn(appearance: Appearance | undefined): number | undefined {
  const radius = appearance?.style?.radius;
  return typeof radius === "number" && radius > 0 ? Math.min(radius, LARGEST_RADIUS) : undefined;
}

function centreOf(positions: readonly Position[]): Position {
  const { x, y } = positions.reduce(plus, { x: 0, y: 0 });
  return { x: x / (positions.length || 1), y: y / (positions.length || 1) };
}

function plus(a: Position, b: Position): Position {
  return { x: a.x + b.x, y: a.y + b.y };
}

function distance(a: Position, b: Position): number {
  return Math.round(Math.hypot(a.x - b.x, a.y - b.y));
}

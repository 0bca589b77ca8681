import { makeNode } from "../model/artefact.js";
import type { Appearance, GraphNode, Position } from "../model/types.js";
import { Bounds, Centre, isNear, Space } from "./space.js";

/** arrows.app's default radius, and a bound past which a circle is a backdrop that others are meant to lie on. */
const RADIUS = 50;
const LARGEST_RADIUS = 400;
/** The room left between a moved node and any other, for labels and a relationship's type. */
const GAP = 120;
const RINGS = 3;

/** A block of nodes that move together, by their indices in the list of nodes. */
type NodeIndices = ArrayLike<number>;

/** The nodes that a block shares with the canvas: where they lie on it (`here`), and where the block's own drawing had them (`there`). */
export interface Anchors {
  readonly here: Centre;
  readonly there: Centre;
}

/** Nodes that stay where they are, among which blocks of others are fitted in. */
export class Canvas {
  private space: Space | undefined;
  /** Fixed nodes that are not yet in `space`. */
  private pending: NodeIndices[] = [];
  private hasBeenAsked = false;
  private readonly usualRadius: number;
  private readonly widest: number;

  /** `nodes` is changed in place as blocks of it move. `drawing` is the look of the whole. */
  constructor(
    private readonly nodes: GraphNode[],
    drawing: Appearance | undefined,
  ) {
    this.usualRadius = radiusIn(drawing) ?? RADIUS;
    this.widest = widestOf(nodes, this.usualRadius);
  }

  /** Fixes nodes where they are. */
  fix(block: NodeIndices): void {
    this.pending.push(block);
  }

  /** Whether any of these nodes covers a fixed one. */
  collides(block: NodeIndices): boolean {
    // Most joins ask once, about a block that lies apart. One sweep shows that, and spares the index.
    const isFirst = !this.hasBeenAsked && !this.space;
    this.hasBeenAsked = true;
    if (isFirst) {
      const { bounds } = extentOf(this.nodes, block);
      if (!this.pending.some((fixed) => reaches(this.nodes, fixed, bounds, this.widest * 2))) return false;
    }
    return this.isInTheWay(block, { x: 0, y: 0 }, 0);
  }

  /** Moves nodes as one to free space: near their anchors if there is room, and otherwise beside everything. */
  move(block: NodeIndices, anchors: Anchors): void {
    const { drawn, bounds } = extentOf(this.nodes, block);
    const [here, there, centre] = [anchors.here, anchors.there, drawn].map((each) => each.position());
    const aligned = { x: Math.round(here.x - there.x), y: Math.round(here.y - there.y) };
    const isAnchored = anchors.here.count > 0;
    const wanted = isAnchored ? here : centre;
    const nearest = (shifts: Position[]) =>
      shifts.sort((a, b) => distance(plus(centre, a), wanted) - distance(plus(centre, b), wanted));

    let shift: Position | undefined;
    for (let ring = 0; !shift && isAnchored && ring <= RINGS; ring++) {
      shift = nearest(this.ring(aligned, ring)).find((each) => !this.isInTheWay(block, each, GAP));
    }
    shiftBy(shift ?? nearest(this.outside(bounds, aligned))[0], this.nodes, block);
  }

  private fixed(): Space {
    this.space ??= new Space(this.nodes.length, this.widest * 2 + GAP);
    for (const block of this.pending) {
      for (let i = 0; i < block.length; i++) {
        const node = this.nodes[block[i]];
        if (isNear(node.position)) this.space.add(node.position, this.radius(node));
      }
    }
    this.pending = [];
    return this.space;
  }

  private isInTheWay(block: NodeIndices, { x, y }: Position, gap: number): boolean {
    const space = this.fixed();
    for (let i = 0; i < block.length; i++) {
      const node = this.nodes[block[i]];
      if (
        isNear(node.position) &&
        space.isTaken(node.position.x + x, node.position.y + y, this.radius(node) + gap)
      )
        return true;
    }
    return false;
  }

  private ring(around: Position, ring: number): Position[] {
    const step = ring * (this.widest * 2 + GAP * 1.5);
    return Array.from({ length: ring * 8 || 1 }, (_, i) => {
      const angle = (i * Math.PI) / (ring * 4 || 1);
      return plus(around, { x: Math.round(step * Math.cos(angle)), y: Math.round(step * Math.sin(angle)) });
    });
  }

  /** The shifts that put a block to the right of, below, to the left of and above all that is fixed. */
  private outside(own: Bounds, { x, y }: Position): Position[] {
    const fixed = this.fixed().bounds;
    const apart = this.widest * 2 + GAP * 2;
    return [
      { x: Math.ceil(fixed.right - own.left + apart), y },
      { x, y: Math.ceil(fixed.bottom - own.top + apart) },
      { x: Math.floor(fixed.left - own.right - apart), y },
      { x, y: Math.floor(fixed.top - own.bottom - apart) },
    ];
  }

  private radius(node: GraphNode): number {
    return radiusIn(node.appearance) ?? this.usualRadius;
  }
}

function widestOf(nodes: readonly GraphNode[], usual: number): number {
  let widest = usual;
  for (let i = 0; i < nodes.length; i++) widest = Math.max(widest, radiusIn(nodes[i].appearance) ?? usual);
  return widest;
}

function extentOf(nodes: readonly GraphNode[], block: NodeIndices) {
  const extent = { drawn: new Centre(), bounds: new Bounds() };
  for (let i = 0; i < block.length; i++) {
    const { position } = nodes[block[i]];
    if (!isNear(position)) continue;
    extent.drawn.add(position);
    extent.bounds.add(position);
  }
  return extent;
}

/** Whether any node of a block lies within a margin around some bounds. */
function reaches(
  nodes: readonly GraphNode[],
  block: NodeIndices,
  { left, right, top, bottom }: Bounds,
  margin: number,
): boolean {
  for (let i = 0; i < block.length; i++) {
    const at = nodes[block[i]].position;
    if (at && at.x > left - margin && at.x < right + margin && at.y > top - margin && at.y < bottom + margin)
      return true;
  }
  return false;
}

function shiftBy(shift: Position, nodes: GraphNode[], block: NodeIndices): void {
  for (let i = 0; i < block.length; i++) {
    const node = nodes[block[i]];
    const { id, uuid, labels, position, appearance } = node;
    if (position)
      nodes[block[i]] = makeNode(id, uuid, labels, node, Object.freeze(plus(position, shift)), appearance);
  }
}

function radiusIn(appearance: Appearance | undefined): number | undefined {
  const radius = appearance?.style?.radius;
  return typeof radius === "number" && radius > 0 ? Math.min(radius, LARGEST_RADIUS) : undefined;
}

function plus(a: Position, b: Position): Position {
  return { x: a.x + b.x, y: a.y + b.y };
}

function distance(a: Position, b: Position): number {
  return Math.round(Math.hypot(a.x - b.x, a.y - b.y));
}

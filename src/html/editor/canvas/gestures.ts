import { signal } from "@preact/signals";
import type cytoscape from "cytoscape";
import type { Position } from "../../../model/types.js";
import type { Canvas } from "../../page/canvas/canvas.js";
import type { Commands } from "../state/commands.js";
import { distance, inViewUnits, nodeAt, pointIn } from "./hits.js";

/** The width in pixels of the ring around a node, from which a relationship is drawn. */
export const RING = 12;
/** A press that moves less than this, in pixels, is a click. */
const SLIP = 14;

type Node = cytoscape.NodeSingular;

/** What the pointer does to the drawing: adding, moving and connecting. */
export class Gestures {
  /** The node that has the ring. */
  readonly hovered = signal<Node | undefined>(undefined);
  /** The relationship that is being drawn, in pixels. */
  readonly arrow = signal<{ readonly from: Position; readonly to: Position } | undefined>(undefined);
  private readonly view: cytoscape.Core;
  private target: Node | undefined;

  constructor(
    private readonly canvas: Canvas,
    private readonly commands: Commands,
  ) {
    this.view = canvas.view;
    const container = this.view.container() as HTMLElement;
    container.addEventListener("pointermove", (event) => {
      const isHovering = event.buttons === 0 && event.pointerType !== "touch";
      this.hovered.value = isHovering
        ? nodeAt(this.view.nodes(), pointIn(this.view, event), RING)
        : undefined;
    });
    this.view.on("viewport remove", () => {
      this.hovered.value = undefined;
    });
    // Cytoscape takes any two quick taps for a double one, however far apart they are.
    container.addEventListener("dblclick", (event) => this.doubleClick(pointIn(this.view, event)));
    this.view.on("grabon", "node", ({ target }) => this.drag(target));
  }

  /** Draws a relationship from the ring of a node: to another, back to itself, or to a new one where it ends. */
  drawFromRing(from: Node, press: PointerEvent): void {
    const start = pointIn(this.view, press);
    const gesture = new AbortController();
    let hasLeft = false;
    const follow = (event: PointerEvent) => {
      const point = pointIn(this.view, event);
      const under = nodeAt(this.view.nodes(), point, RING);
      hasLeft ||= under?.id() !== from.id() && distance(point, start) > SLIP;
      this.aim(from.renderedPosition(), under, point);
    };
    const finish = (event: PointerEvent) => {
      const [point, to] = [pointIn(this.view, event), this.target];
      gesture.abort();
      this.stopAiming();
      if (event.type === "pointercancel") return;
      if (!hasLeft) this.commands.choose(from.id(), event.shiftKey);
      else if (to) this.commands.connect(from.id(), to.id());
      else if (this.isInPicture(point)) this.commands.addConnectedNode(from.id(), this.inScene(point));
    };
    press.preventDefault();
    // preventDefault stops the press from moving the focus, and a field saves its draft only when it loses the focus.
    this.view.container()?.focus({ preventScroll: true });
    onEscape(gesture.signal, () => {
      gesture.abort();
      this.stopAiming();
    });
    addEventListener("pointermove", follow, { signal: gesture.signal });
    addEventListener("pointerup", finish, { signal: gesture.signal });
    addEventListener("pointercancel", finish, { signal: gesture.signal });
  }

  private doubleClick(point: Position): void {
    // The first click has selected whatever is under the pointer.
    if (this.view.$(":selected").nonempty()) this.commands.rename();
    else this.commands.addNode(this.inScene(point));
  }

  /** Dragged nodes move. One that is dropped on another goes back, and is connected to it instead. */
  private drag(node: Node): void {
    const dragged = node.selected() ? this.view.nodes(":selected") : node;
    const others = this.view.nodes().difference(dragged).nodes();
    const [home, homeOnScreen] = [{ ...node.position() }, node.renderedPosition()];
    const follow = () => {
      const under = dragged.length === 1 ? nodeAt(others, node.renderedPosition(), 0) : undefined;
      if (under) this.aim(homeOnScreen, under, homeOnScreen);
      else this.stopAiming();
    };
    const goHome = () => dragged.shift({ x: home.x - node.position("x"), y: home.y - node.position("y") });
    const gesture = new AbortController();
    onEscape(gesture.signal, () => {
      node.off("drag");
      this.stopAiming();
      goHome().lock();
    });
    node.on("drag", follow);
    node.one("freeon", () => {
      gesture.abort();
      dragged.unlock();
      const to = this.target;
      const hasSlipped = distance(node.position(), home) * this.view.zoom() < 3;
      node.off("drag");
      this.stopAiming();
      if (to || hasSlipped) goHome();
      // Cytoscape must be done with the gesture before its elements change.
      queueMicrotask(() => {
        if (hasSlipped) return;
        if (to) this.commands.connect(node.id(), to.id());
        else
          this.commands.move(
            new Map(dragged.map((each) => [each.id(), this.canvas.toScene(each.position())])),
          );
      });
    });
  }

  private aim(from: Position, target: Node | undefined, point: Position): void {
    this.stopAiming();
    this.target = target?.addClass("target");
    this.arrow.value = { from, to: target?.renderedPosition() ?? point };
  }

  private stopAiming(): void {
    this.target?.removeClass("target");
    [this.target, this.arrow.value] = [undefined, undefined];
  }

  private isInPicture({ x, y }: Position): boolean {
    return x >= 0 && y >= 0 && x <= this.view.width() && y <= this.view.height();
  }

  private inScene(point: Position): Position {
    return this.canvas.toScene(inViewUnits(this.view, point));
  }
}

/** Lets Escape cancel a gesture, and do nothing else, until the gesture is over. */
function onEscape(signal: AbortSignal, cancel: () => void): void {
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    cancel();
  };
  addEventListener("keydown", onKeyDown, { signal, capture: true });
}

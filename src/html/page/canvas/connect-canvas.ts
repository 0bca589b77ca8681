import { effect } from "@preact/signals";
import type cytoscape from "cytoscape";
import { isNode, keyOf } from "../../items.js";
import { type Explorer, isLarge } from "../state/explorer.js";
import type { Scene, Stage } from "../state/scene.js";
import type { Canvas } from "./canvas.js";

/** Lets the picture follow what is being explored, and taps on the picture steer that. */
export function connectCanvas(canvas: Canvas, explorer: Explorer, stage: Stage): void {
  let shown: Scene | undefined;
  let revealed = explorer.revealed.peek();
  const emphasise = () =>
    canvas.emphasise(
      new Set(explorer.selected.value.map(keyOf)),
      stage.summary.value ? undefined : explorer.highlighted.value,
    );
  effect(() => {
    const scene = stage.scene.value;
    if (!scene) return;
    if (scene !== shown) canvas.show(scene);
    emphasise();
    if (revealed !== explorer.revealed.value) canvas.reveal(explorer.revealed.value);
    [shown, revealed] = [scene, explorer.revealed.value];
    document.body.dataset.ready = "";
  });

  const { view } = canvas;
  view.on("tap", ({ target, originalEvent }) => {
    const key = target === view ? undefined : (target as cytoscape.SingularElementArgument).id();
    const isAdding = originalEvent.shiftKey || originalEvent.ctrlKey || originalEvent.metaKey;
    // Cytoscape changes its own selection after the tap, and ours must have the last word.
    queueMicrotask(() => {
      if (stage.summary.value) listMembers(explorer, stage, key);
      else chooseByTap(explorer, key, isAdding);
      emphasise();
    });
  });
  view.on("boxend", () =>
    queueMicrotask(() => explorer.select(view.nodes(":selected").map((node) => node.id()))),
  );
}

function chooseByTap(explorer: Explorer, key: string | undefined, isAdding: boolean): void {
  const item = explorer.index.value.get(key ?? "");
  if (!item) {
    explorer.request.value = undefined;
    if (!isAdding) explorer.select([]);
    return;
  }
  if (isNode(item) && !isAdding && isLarge(explorer.filtered.value)) explorer.expand(item);
  explorer.choose(item, isAdding);
}

function listMembers(explorer: Explorer, stage: Stage, key: string | undefined): void {
  const kind = stage.summary.value?.get(key?.replace("summary ", "") ?? "");
  explorer.listedLabels.value = kind && isNode(kind) ? kind.labels : undefined;
}

import type { Artefact } from "../../model/types.js";
import type { Curve } from "./curve.js";
import { steeredBy } from "./curve.js";
import type { Frames } from "./frames.js";
import { framesOf, withoutFrames } from "./frames.js";
import { arrange } from "./graphviz/arrange.js";
import type { Arrangement, Plan } from "./graphviz/plan.js";
import type { LayoutOptions } from "./layout-options.js";
import { ownDirection, warnOfPlainLayout } from "./layout-options.js";
import { loopRoutes } from "./loops.js";
import { asDrawn, isDrawn } from "./place.js";
import { route, sizesWithLoops } from "./route.js";
import type { Scene } from "./scene.js";

/** An arrangement in which every relationship has its line, with the scene and the frames that it is of. */
export interface Picture extends Arrangement {
  readonly scene: Scene;
  readonly curves: readonly Curve[];
  readonly titles: Frames["frames"];
}

type Options = LayoutOptions & { readonly groupBy?: string };
/** Measures a graph's text, with one more property shown on each node. */
type SceneMaker = (key?: string) => Scene;

/** A drawn graph stays as it was drawn, unless a layout is asked for. Graphviz does the rest, as far as it is quick. */
export async function placeAndRoute(
  source: Artefact,
  sceneWith: SceneMaker,
  options: Options,
): Promise<Picture> {
  const { layout = "auto", groupBy } = options;
  const scene = sceneWith();
  const isAsked = layout !== "auto" || options.direction !== undefined || groupBy !== undefined;
  const frames = framesOf(source, groupBy);
  const hasFrames = frames.frames.length > 0;
  // Without its frame, a node says its group itself.
  const unframed = () => (hasFrames ? sceneWith(groupBy ?? "group") : scene);
  if (isDrawn(scene.graph) && !isAsked) return completed(unframed(), undefined);

  const request = { layout, direction: options.direction ?? ownDirection(source, layout) };
  const framed =
    hasFrames && layout !== "network" ? await arrange(planOf(scene, frames), request) : undefined;
  if (framed) return completed(scene, framed, frames);

  const plainScene = unframed();
  const plan = planOf(plainScene, withoutFrames(frames));
  const plain = await arrange(plan, request);
  const lacksAskedFrames = hasFrames && groupBy !== undefined;
  const lacksAskedLayout = isAsked && !plain && scene.boxes.length > 0;
  if (lacksAskedFrames || lacksAskedLayout) warnOfPlainLayout(options);
  const isDirected = layout === "layers" || request.direction !== undefined;
  return completed(
    plainScene,
    plain ?? (isDirected ? await arrange(plan, { layout: "network", direction: undefined }) : undefined),
  );
}

function planOf(scene: Scene, frames: Frames): Plan {
  const { from, to } = scene.graph.topology;
  return { from, to, boxes: sizesWithLoops(scene), lineTexts: scene.lineTexts, ...frames };
}

/** Routes the loops, and every other line that Graphviz has not. With no arrangement, nodes lie as drawn or in columns. */
function completed(scene: Scene, arrangement: Arrangement | undefined, titled?: Frames): Picture {
  const { positions = asDrawn(scene), curves = [], textCentres = [], frames = [] } = arrangement ?? {};
  const loops = arrangement && loopRoutes(scene, arrangement);
  const routes = route(scene, {
    positions,
    routes: curves.map((curve, r) => (curve ? { points: curve, textCentre: textCentres[r] } : loops?.get(r))),
  });
  return {
    scene,
    positions,
    frames,
    curves: routes.map(({ points }, r) => curves[r] ?? steeredBy(points)),
    textCentres: routes.map(({ textCentre }) => textCentre),
    titles: titled?.frames ?? [],
  };
}

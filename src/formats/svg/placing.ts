import { DIRECTIONS, setting } from "../../drawing/flowchart-look.js";
import type { Artefact } from "../../model/types.js";
import type { Curve } from "./curve.js";
import { steeredBy } from "./curve.js";
import type { Frames } from "./frames.js";
import { framesOf, withoutFrames } from "./frames.js";
import { arrange } from "./graphviz/arrange.js";
import type { Arrangement, Plan } from "./graphviz/plan.js";
import type { LayoutOptions } from "./layout-options.js";
import { warnOfPlainLayout } from "./layout-options.js";
import { asDrawn, isDrawn } from "./place.js";
import { loopReaches, route } from "./route.js";
import type { Scene } from "./scene.js";

/** An arrangement in which every relationship has its line, with the frames that it has room for. */
export interface Picture extends Arrangement {
  readonly curves: readonly Curve[];
  readonly titles: Frames["frames"];
}

type Options = LayoutOptions & { readonly groupBy?: string };

/** A drawn graph stays as it was drawn, unless a layout is asked for. Graphviz does the rest, as far as it is quick. */
export async function placeAndRoute(source: Artefact, scene: Scene, options: Options): Promise<Picture> {
  const { layout = "auto", direction, groupBy } = options;
  const isAsked = layout !== "auto" || direction !== undefined || groupBy !== undefined;
  if (isDrawn(scene.graph) && !isAsked)
    return completed(scene, { positions: asDrawn(scene), curves: [], tags: [], frames: [] }, []);

  const written = framesOf(source, groupBy);
  const frames = layout === "network" ? withoutFrames(written) : written;
  const own =
    layout === "network" ? undefined : DIRECTIONS.find((each) => each === setting(source, "direction"));
  const plan = planOf(scene, frames);
  const asAsked = await arrange(plan, { layout, direction: direction ?? own });
  if (asAsked) return completed(scene, asAsked, frames.frames);

  if (scene.boxes.length > 0 && (isAsked || frames.frames.length > 0)) warnOfPlainLayout(options);
  const plain = await arrange(
    { ...plan, ...withoutFrames(frames) },
    { layout: "network", direction: undefined },
  );
  return completed(scene, plain ?? { positions: asDrawn(scene), curves: [], tags: [], frames: [] }, []);
}

/** A node with loops needs room for them above it, and to stay centred as much below. */
function planOf(scene: Scene, frames: Frames): Plan {
  const reaches = loopReaches(scene);
  const boxes = scene.boxes.map(({ width, height }, i) => ({
    width: Math.max(width, reaches[i]?.width ?? 0),
    height: height + 2 * (reaches[i]?.height ?? 0),
  }));
  const { from, to } = scene.graph.topology;
  return { from, to, boxes, tags: scene.tags, ...frames };
}

/** Routes the loops, and every other line that Graphviz has not. */
function completed(scene: Scene, arrangement: Arrangement, titles: Picture["titles"]): Picture {
  const { positions, curves, tags } = arrangement;
  const routes = route(scene, {
    positions,
    routes: curves.map((curve, r) => curve && { points: curve, tag: tags[r] }),
  });
  return {
    ...arrangement,
    curves: routes.map(({ points }, r) => curves[r] ?? steeredBy(points)),
    tags: routes.map(({ tag }) => tag),
    titles,
  };
}

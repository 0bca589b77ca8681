import { prefixed } from "../../../drawing/flowchart-look.js";
import type { Appearance } from "../../../model/types.js";
import { getOwn } from "../../../model/values/properties.js";
import type { Flowchart } from "../parse/flowchart.js";
import { plainText } from "./unescape.js";

/** The other names that `@{ shape: … }` has for the shapes that can be written with brackets. */
const ALIASES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({
    rectangle: "rect proc process",
    rounded: "event",
    stadium: "pill terminal",
    circle: "circ",
    hexagon: "hex prepare",
    diamond: "diam decision question",
    cylinder: "cyl db database",
    subroutine: "fr-rect subproc subprocess framed-rectangle",
    "double-circle": "dbl-circ",
    "lean-right": "lean-r in-out",
    "lean-left": "lean-l out-in",
    trapezoid: "trap-b priority trapezoid-bottom",
    "inv-trapezoid": "trap-t manual trapezoid-top",
  }).flatMap(([shape, names]) => names.split(" ").map((name) => [name, shape])),
);

/** Turns a flowchart's look into the `appearance` of the artefact, its nodes and its relationships. */
export class FlowchartLook {
  constructor(private readonly chart: Flowchart) {}

  whole(): Appearance | undefined {
    const { direction, classDefs, subgraphs, parents, edges, linkStyles } = this.chart;
    const hidden = edges.flatMap(({ from, to, link }) =>
      link.kind === "invisible" ? [[from, to, link.arrow]] : [],
    );
    const filled = new Set(parents.values());
    const subgraphLooks = Array.from(subgraphs.values(), (subgraph) => [
      `subgraph:${subgraph.id}`,
      {
        title: plainText(subgraph.title),
        direction: subgraph.direction,
        ...(!filled.has(subgraph) && { isEmpty: true }),
        ...this.styling(subgraph.id),
      },
    ]);
    return settings({
      direction,
      "link-style": linkStyles.get("default"),
      "hidden-links": hidden.length > 0 ? hidden : undefined,
      ...Object.fromEntries(Array.from(classDefs, ([name, styles]) => [`class:${name}`, styles])),
      ...Object.fromEntries(subgraphLooks),
    });
  }

  node(id: string): Appearance | undefined {
    const { vertices, subgraphs } = this.chart;
    if (subgraphs.has(id)) return settings({ id, shape: "subgraph" });
    const shape = vertices.get(id)?.shape ?? "plain";
    return settings({ id, shape: getOwn(ALIASES, shape) ?? shape, ...this.styling(id) });
  }

  link(edge: number): Appearance | undefined {
    const { edges, linkStyles } = this.chart;
    const { arrow } = edges[edge].link;
    return settings({ arrow: arrow === "-->" ? undefined : arrow, style: linkStyles.get(String(edge)) });
  }

  private styling(id: string) {
    const { classes, styles, parents } = this.chart;
    return { classes: classes.get(id), style: styles.get(id), subgraph: parents.get(id)?.id };
  }
}

function settings(all: Readonly<Record<string, unknown>>): Appearance | undefined {
  const style = prefixed(all);
  return Object.keys(style).length > 0 ? { style } : undefined;
}

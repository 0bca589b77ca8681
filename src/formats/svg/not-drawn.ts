import { PREFIX, setting } from "../../drawing/flowchart-look.js";
import { firstFew, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";

/** A colour that is given by name or by a function, or any colour for text. */
const OTHER_COLOUR = /(?:^|[,;])\s*((?:fill|stroke)\s*:\s*[a-z]+|color\s*:\s*[#\w]+)/gi;

/** Warns of what a flowchart asked for, and a picture cannot show. */
export function warnOfUndrawn(artefact: Artefact, { onWarning }: WarningOptions): void {
  const { nodes, relationships } = artefact.graph;
  const own = Object.entries(artefact.appearance?.style ?? {}).filter(([key]) => key.startsWith(PREFIX));
  const linked = new Set(nodes.map((node) => `${PREFIX}subgraph:${setting(node, "id")}`));
  const frames = own.flatMap(([key, look]) => {
    if (!isRecord(look)) return [];
    const name = quote(String(look.title));
    if (look.isEmpty && !linked.has(key)) return `the empty subgraph ${name}`;
    return (look.style ?? look.classes) ? `the style of the subgraph ${name}` : [];
  });
  const colours = [
    ...own.map(([, value]) => value),
    ...[...nodes, ...relationships].map((item) => setting(item, "style")),
  ].flatMap((css) =>
    typeof css === "string" ? Array.from(css.matchAll(OTHER_COLOUR), (match) => match[1]) : [],
  );
  const all = [...new Set([...frames, ...colours])];
  if (all.length === 0) return;
  const advice =
    colours.length > 0
      ? " It draws fills and strokes that are hex colours, with text in black or white."
      : "";
  onWarning?.({
    code: "not_drawn",
    message: `The SVG leaves out ${firstFew(all)}.${advice}`,
  });
}

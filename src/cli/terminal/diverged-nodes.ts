import { nodeName } from "../../drawing/names.js";
import { graphOf, hasLastingUuid } from "../../model/artefact.js";
import { count, quote } from "../../model/results/messages.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { sameTyped, Typed } from "../../model/values/typed.js";
import { keysOf, typedAt } from "../../model/values/values.js";
import { show } from "../../operations/compare/diff-report.js";

const MOST_SHOWN = 20;

/** A value of a node, and the first file that gave it. */
interface FirstValue {
  readonly value: Typed;
  readonly file: string;
  readonly node: GraphNode;
}

/** Says where one uuid has different values in different files. A value that only one file has is no difference. */
export function divergedNodesInWords(
  files: readonly (readonly [name: string, artefact: Artefact])[],
): string[] {
  const first = new Map<string, FirstValue>();
  const lines: string[] = [];
  for (const [file, artefact] of files.length > 1 ? files : []) {
    const graph = graphOf(artefact);
    for (const [at, node] of graph.nodes.entries()) {
      for (const [key, value] of hasLastingUuid(graph, at) ? valuesOf(node) : []) {
        const earlier = first.get(node.uuid + key);
        if (!earlier) first.set(node.uuid + key, { value, file, node });
        else if (!sameTyped(earlier.value, value))
          lines.push(
            `${quote(key)} of ${quote(nodeName(earlier.node))} is ${show(earlier.value)} in ${earlier.file}, and ${show(value)} in ${file} (${node.uuid})`,
          );
      }
    }
  }
  const more = lines.length - MOST_SHOWN;
  return more > 0
    ? [...lines.slice(0, MOST_SHOWN), `and ${count(more, "more value")} that the files disagree on`]
    : lines;
}

/** A caption stands for the name of a node that has none. */
function valuesOf(node: GraphNode): [string, Typed][] {
  const values = keysOf(node).map((key): [string, Typed] => [key, typedAt(node, key) as Typed]);
  const caption = node.appearance?.caption;
  return caption === undefined || typedAt(node, "name") ? values : [["name", new Typed(caption)], ...values];
}

import { history } from "../model/history.js";
import { firstFew, quote } from "../model/results/messages.js";
import type { WarningOptions } from "../model/results/warnings.js";
import type { Artefact } from "../model/types.js";
import type { Values } from "../model/values/values.js";
import type { ShownKeys } from "./words.js";

/** The options of a picture that name keys or labels. */
interface NamingOptions extends WarningOptions {
  readonly properties?: ShownKeys;
  readonly colours?: "auto" | { readonly [label: string]: string };
  readonly groupBy?: string;
}

/** Warns of each key or label that an option names and the graph lacks, which is most often a slip in typing. */
export function warnOfUnknownNames(
  artefact: Artefact,
  { properties, colours, groupBy, onWarning }: NamingOptions,
): void {
  const {
    graph: { nodes, relationships },
    baseLabel,
  } = artefact;
  if (!onWarning || nodes.length === 0) return;
  const isIn = (items: readonly Values[], key: string) =>
    items.some((item) => Object.hasOwn(item.properties, key));
  const warn = (names: readonly string[], words: (list: string) => string) => {
    if (names.length > 0) onWarning({ code: "unknown_name", message: words(firstFew(names.map(quote))) });
  };

  const keys = typeof properties === "object" ? properties : [];
  // A summary has `keys` only where the graph had properties, and the command always asks for them.
  const isOfSummary = (key: string) =>
    key === "keys" && history(artefact).some(({ source }) => source === "summarised");
  warn(
    keys.filter((key) => !isIn(nodes, key) && !isIn(relationships, key) && !isOfSummary(key)),
    (list) => `No node or relationship has the property ${list}, so it is not shown.`,
  );
  const labels = typeof colours === "object" ? Object.keys(colours) : [];
  warn(
    labels.filter((label) => label !== baseLabel && !nodes.some((node) => node.labels.includes(label))),
    (list) => `No node has the label ${list}, so its colour is not used.`,
  );
  warn(
    groupBy === undefined || isIn(nodes, groupBy) ? [] : [groupBy],
    (list) => `No node has the property ${list}, so nodes are not grouped by it.`,
  );
}

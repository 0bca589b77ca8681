import type { Node, Value } from "./values.js";
import { valueKey } from "./values.js";

type Index = Map<string, Set<Node>>;

const NO_NODES: ReadonlySet<Node> = new Set();
/** Indexing takes time in proportion to the values that the graph already holds. */
const FREE = () => {};

/** Nodes by label, and by each key that something has been looked up by. */
export class NodeIndex {
  readonly all = new Set<Node>();
  private readonly byLabel: Index = new Map();
  private readonly byKey = new Map<string, Index>();

  withLabel(label: string): ReadonlySet<Node> {
    return this.byLabel.get(label) ?? NO_NODES;
  }

  /** `text` is the `valueKey` of the value. */
  withValue(key: string, text: string): ReadonlySet<Node> {
    let index = this.byKey.get(key);
    if (!index) {
      index = new Map();
      for (const node of this.all) {
        const own = node.property(key);
        if (own !== null) enter(index, valueKey(own, FREE), node);
      }
      this.byKey.set(key, index);
    }
    return index.get(text) ?? NO_NODES;
  }

  label(node: Node, label: string, isOn: boolean): void {
    if (isOn) enter(this.byLabel, label, node);
    else this.byLabel.get(label)?.delete(node);
  }

  /** To be called before the node's value changes. */
  set(node: Node, key: string, value: Value, spend: (steps: number) => void): void {
    const index = this.byKey.get(key);
    if (!index) return;
    index.get(valueKey(node.property(key), spend))?.delete(node);
    if (value !== null) enter(index, valueKey(value, spend), node);
  }
}

function enter(index: Index, key: string, node: Node): void {
  const nodes = index.get(key);
  if (nodes) nodes.add(node);
  else index.set(key, new Set([node]));
}

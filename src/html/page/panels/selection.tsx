import { type ComponentChildren, Fragment } from "preact";
import { count, graphSize, quote } from "../../../model/results/messages.js";
import type { GraphNode, Relationship } from "../../../model/types.js";
import { isUndirected } from "../../../model/undirected.js";
import { type Item, isNode, keyOf } from "../../items.js";
import type { Explorer } from "../state/explorer.js";
import { ItemLink } from "./item-link.js";
import { Paged } from "./paged.js";
import { shownValue } from "./tables.js";

interface Props {
  readonly explorer: Explorer;
}

interface SelectionProps extends Props {
  /** What the panel holds while nothing is selected. */
  readonly children: ComponentChildren;
  /** Shows what is selected, in place of its plain labels and properties. */
  readonly form?: (items: readonly Item[]) => ComponentChildren;
}

/** What is selected, and what it is connected to. */
export function Selection({ explorer, children, form }: SelectionProps) {
  const items = explorer.selected.value;
  const [first] = items;
  const one = items.length === 1 ? first : undefined;
  const backToTable = ({ key, defaultPrevented }: KeyboardEvent) => {
    if (key === "Escape" && !defaultPrevented)
      document.querySelector<HTMLElement>("tr[aria-current] button")?.focus();
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the panel scrolls, and a table's row sends the focus here
    <section id="selection" class="panel" aria-label="Selection" tabIndex={0} onKeyDown={backToTable}>
      {!first ? (
        children
      ) : (
        <Fragment key={one && isNode(one) ? one.uuid : one ? "relationship" : "several"}>
          <h2 dir="auto">{one ? explorer.index.value.nameOf(one) : selectionWords(items)}</h2>
          {one && !isNode(one) && <Ends explorer={explorer} relationship={one} />}
          {form ? form(items) : one && <Facts item={one} />}
          {one && <Changes explorer={explorer} item={one} />}
          {one && isNode(one) && <Neighbours explorer={explorer} node={one} />}
          {!one && <Several explorer={explorer} nodes={items.filter(isNode)} />}
        </Fragment>
      )}
    </section>
  );
}

/** For when the control that had the focus has gone. */
export function focusPanel(): void {
  document.getElementById("selection")?.focus({ preventScroll: true });
}

function selectionWords(items: readonly Item[]): string {
  const nodes = items.filter(isNode).length;
  if (nodes === 0 || nodes === items.length) return count(items.length, nodes > 0 ? "node" : "relationship");
  return graphSize(nodes, items.length - nodes);
}

function Facts({ item }: { item: Item }) {
  const labels = isNode(item) ? item.labels : [];
  return (
    <>
      <p class="hint" dir="auto">
        {labels.join(", ")}
      </p>
      <dl>
        {Object.keys(item.properties).map((key) => (
          <Fragment key={key}>
            <dt dir="auto">{key}</dt>
            <dd dir="auto">{shownValue(item, key)}</dd>
          </Fragment>
        ))}
      </dl>
    </>
  );
}

function Changes({ explorer, item }: Props & { item: Item }) {
  const mark = explorer.marks.value.get(keyOf(item));
  if (!mark) return null;
  const words = { added: "Added", removed: "Removed", changed: `Changed: ${mark.details.join("; ")}` };
  return <p class={`change ${mark.kind}`}>{words[mark.kind]}</p>;
}

function Ends({ explorer, relationship }: Props & { relationship: Relationship }) {
  const [from, to] = explorer.index.value.endsOf(relationship);
  return (
    <p>
      <ItemLink explorer={explorer} item={from} /> {isUndirected(relationship) ? "with" : "→"}{" "}
      <ItemLink explorer={explorer} item={to} />
    </p>
  );
}

/** A relationship as seen from one of its ends: which way it goes, and the node at the other. */
function Step({ explorer, from, relationship }: Props & { from: GraphNode; relationship: Relationship }) {
  const [start, end] = explorer.index.value.endsOf(relationship);
  const [way, arrow] = isUndirected(relationship)
    ? ["with", "—"]
    : start === from
      ? ["to", "→"]
      : ["from", "←"];
  return (
    <li>
      <span class="type">
        <ItemLink explorer={explorer} item={relationship} />
      </span>{" "}
      <span role="img" aria-label={way}>
        {arrow}
      </span>{" "}
      <ItemLink explorer={explorer} item={start === from ? end : start} />
    </li>
  );
}

function Neighbours({ explorer, node }: Props & { node: GraphNode }) {
  const index = explorer.index.value;
  const all = index.relationshipsOf(node);
  const outgoingFirst = all.toSorted((a, b) => Number(b.fromId === node.id) - Number(a.fromId === node.id));
  const undrawn = explorer.undrawnNeighbours(node).length;
  const askForEnd = () => {
    explorer.request.value = {
      prompt: `Choose the node to reach from ${quote(index.nameOf(node))}.`,
      answer: (end) => explorer.select([...new Set([node.uuid, end.uuid])]),
    };
    document.getElementById("search")?.focus({ preventScroll: true });
  };
  return (
    <>
      <h3>{count(all.length, "relationship")}</h3>
      {all.length > 0 && (
        <Paged noun="its relationships" items={outgoingFirst}>
          {(page) => (
            <ul class="steps">
              {page.map((each) => (
                <Step key={each.id} explorer={explorer} from={node} relationship={each} />
              ))}
            </ul>
          )}
        </Paged>
      )}
      <div class="toolbar">
        {undrawn > 0 && (
          <button type="button" onClick={() => explorer.expand(node)}>
            Expand ({undrawn.toLocaleString("en")} more)
          </button>
        )}
        <button type="button" onClick={askForEnd}>
          Path to…
        </button>
        <button
          type="button"
          title="Hide all but this node and its neighbours"
          onClick={() => explorer.isolate(node)}
        >
          Only neighbours
        </button>
        <Dismiss explorer={explorer} nodes={[node]} />
      </div>
      <p class="hint uuid">{node.uuid}</p>
    </>
  );
}

function Several({ explorer, nodes }: Props & { nodes: readonly GraphNode[] }) {
  const path = explorer.path.value;
  const isPair = nodes.length === 2 && explorer.selected.value.length === 2;
  return (
    <>
      {isPair && (
        <h3>{path ? `Path of ${count(path.relationships.length, "step")}` : "No path joins these two."}</h3>
      )}
      {path && (
        <ol id="path" class="steps">
          <li>
            <ItemLink explorer={explorer} item={path.nodes[0]} />
          </li>
          {path.relationships.map((each, i) => (
            <Step key={each.id} explorer={explorer} from={path.nodes[i]} relationship={each} />
          ))}
        </ol>
      )}
      <div class="toolbar">{nodes.length > 0 && <Dismiss explorer={explorer} nodes={nodes} />}</div>
    </>
  );
}

function Dismiss({ explorer, nodes }: Props & { nodes: readonly GraphNode[] }) {
  return (
    <button
      type="button"
      title="Take out of the picture, but not out of the graph"
      onClick={() => explorer.dismiss(nodes)}
    >
      Dismiss
    </button>
  );
}

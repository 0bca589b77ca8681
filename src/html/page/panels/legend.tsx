import { type Signal, useSignal } from "@preact/signals";
import { UNTYPED } from "../../../model/artefact.js";
import { shorten } from "../../../model/results/messages.js";
import type { Explorer } from "../state/explorer.js";

const SHORT_LIST = 8;
const LONG_LIST = 200;

/** The labels and types in use. Each is a button that hides and shows what has it. */
export function Legend({ explorer }: { explorer: Explorer }) {
  const { graph, fills } = explorer.index.value;
  const labels = graph.nodes.flatMap((node) => node.labels);
  const types = graph.relationships.map(({ type }) => type);
  return (
    <div id="legend">
      <Filters noun="labels" names={labels} hidden={explorer.hiddenLabels} colours={fills.byLabel} />
      <Filters noun="types" names={types} hidden={explorer.hiddenTypes} />
    </div>
  );
}

interface FiltersProps {
  readonly noun: string;
  /** Each as often as it is used. */
  readonly names: readonly string[];
  readonly hidden: Signal<ReadonlySet<string>>;
  readonly colours?: ReadonlyMap<string, string>;
}

function Filters({ noun, names, hidden, colours }: FiltersProps) {
  const length = useSignal(SHORT_LIST);
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  if (counts.size === 0) return null;
  const toggle = (name: string) => {
    const next = new Set(hidden.value);
    if (!next.delete(name)) next.add(name);
    hidden.value = next;
  };
  const showMore = () => {
    length.value += LONG_LIST;
  };
  const commonest = [...counts].sort(([, a], [, b]) => b - a).slice(0, length.value);
  return (
    <ul class={noun} aria-label={`Shown ${noun}`}>
      {commonest.map(([name, amount]) => (
        <li key={name}>
          <button
            type="button"
            aria-pressed={!hidden.value.has(name)}
            title="Hide or show"
            onClick={() => toggle(name)}
          >
            <span class={colours ? "swatch" : "dash"} style={{ background: colours?.get(name) }} />
            <bdi>{name === UNTYPED ? "(untyped)" : shorten(name, 40)}</bdi>{" "}
            <small>{amount.toLocaleString("en")}</small>
          </button>
        </li>
      ))}
      {counts.size > length.value && (
        <li>
          <button type="button" class="link" onClick={showMore}>
            {counts.size - length.value} more
          </button>
        </li>
      )}
    </ul>
  );
}

import { Fragment } from "preact";
import { stepsOf } from "../../../model/provenance.js";
import { count } from "../../../model/results/messages.js";
import type { Artefact, HistoryStep } from "../../../model/types.js";
import { isEmpty } from "../../../model/values/properties.js";
import { withoutMemory } from "../../../operations/compare/import/memory.js";
import type { Explorer } from "../state/explorer.js";
import type { Stage } from "../state/scene.js";
import { amountOf } from "../state/summary.js";
import { Paged } from "./paged.js";

/** The artefact's own facts and history. */
export function About({ artefact }: { artefact: Artefact }) {
  const { provenance: _, ...metadata } = withoutMemory(artefact).metadata;
  const facts = Object.entries({
    uuid: artefact.uuid,
    "Base label": artefact.baseLabel,
    Style: artefact.style,
    Metadata: isEmpty(metadata) ? null : JSON.stringify(metadata, null, 1),
  }).filter(([, value]) => value !== null);
  return (
    <details id="about">
      <summary>
        <h3>Artefact and history</h3>
      </summary>
      <dl>
        {facts.map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
      <Paged noun="history" items={stepsOf(artefact)}>
        {(steps) => (
          <table id="history" aria-label="History">
            <thead>
              <tr>
                <th>Step</th>
                <th>From</th>
                <th>Made</th>
              </tr>
            </thead>
            <tbody>
              {steps.map((step) => (
                <tr key={step.uuid}>
                  <td>{step.by ? `${step.source}, by ${step.by}` : step.source}</td>
                  <td dir="auto">{inputsOf(step)}</td>
                  <td>{step.uuid}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Paged>
    </details>
  );
}

function inputsOf({ diagram, left, right, others }: HistoryStep): string {
  const inputs = [left, right, others].flat().map((input) => input && (input.title ?? input.uuid));
  return [diagram, ...inputs].filter(Boolean).join("\n");
}

/** While a summary is drawn: its nodes as a list, with the way on from there. */
export function LabelSets({ explorer, stage }: { explorer: Explorer; stage: Stage }) {
  const summary = stage.summary.value;
  if (!summary) return null;
  const list = (labels: readonly string[]) => {
    explorer.listedLabels.value = labels;
  };
  return (
    <>
      <p class="hint">
        Choose a kind of node to list it. Then choose a node from the table, or search, to draw it.
      </p>
      <Paged noun="kinds" items={summary.graph.nodes}>
        {(kinds) => (
          <ul class="steps">
            {kinds.map((kind) => (
              <li key={kind.uuid}>
                <button type="button" class="link" dir="auto" onClick={() => list(kind.labels)}>
                  {summary.nameOf(kind)}
                </button>{" "}
                {count(amountOf(kind), "node")}
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </>
  );
}

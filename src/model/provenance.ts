import type { Checker } from "./checks/checker.js";
import type {
  Artefact,
  ArtefactSummary,
  HistoryStep,
  Metadata,
  Mutable,
  Origin,
  Provenance,
} from "./types.js";
import { isRecord } from "./values/properties.js";

/** Every step that led to a checked artefact, oldest first, ending with its own. */
export function stepsOf({ uuid, metadata }: Artefact): HistoryStep[] {
  const { earlier = [], ...origin } = metadata.provenance;
  const steps = Array.from(earlier);
  // With the uuid first, steps share one shape, and a long history is many times quicker to search.
  steps.push(Object.freeze({ uuid, ...origin }));
  return steps;
}

/** The provenance of an artefact made from `inputs`. History stays flat, and a step they share is listed once. */
export function provenanceFrom(origin: Origin, inputs: readonly Artefact[]): Provenance {
  const [left, ...rest] = inputs;
  if (!left) return Object.freeze({ ...origin });
  const provenance: Mutable<Provenance> = { ...origin, left: summary(left) };
  const earlier = stepsOf(left);
  if (rest.length > 0) {
    provenance.right = summary(rest[0]);
    if (rest.length > 1) provenance.others = Object.freeze(rest.slice(1).map(summary));
    const added = new Map(rest.flatMap(stepsOf).map((step) => [step.uuid, step]));
    for (const step of earlier) added.delete(step.uuid);
    for (const step of added.values()) earlier.push(step);
  }
  provenance.earlier = Object.freeze(earlier);
  return Object.freeze(provenance);
}

export function checkMetadata(check: Checker, value: unknown, field: string): Metadata {
  const metadata = check.jsonObject(value, field);
  const { provenance } = metadata;
  if (!isRecord(provenance)) {
    if (isRecord(value)) check.expected("an object", provenance, `${field}.provenance`);
    return metadata as Metadata;
  }
  check.text(provenance.source, `${field}.provenance.source`);
  const path = `${field}.provenance.earlier`;
  for (const [i, step] of check.items(provenance.earlier ?? [], path).entries()) {
    if (!isRecord(step) || typeof step.uuid !== "string" || typeof step.source !== "string") {
      check.expected("a step with a uuid and a source", step, path, i);
    }
  }
  if (provenance.earlier === null) check.expected("a list", null, path);
  return metadata as Metadata;
}

function summary({ uuid, title, baseLabel }: Artefact): ArtefactSummary {
  return Object.freeze({ uuid, title, baseLabel });
}

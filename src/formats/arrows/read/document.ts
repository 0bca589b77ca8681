import * as z from "zod/mini";
import { parseShape } from "../../../model/checks/shape.js";
import { InvalidError } from "../../../model/results/errors.js";
import { describe } from "../../../model/results/messages.js";
import { freeKey, isRecord, sameJson, setOwn } from "../../../model/values/properties.js";
import { FORMAT } from "../form.js";

const text = z.optional(z.nullable(z.string()));
const anything = z.optional(z.unknown());
// The two lists are checked as they are read: passing them through zod costs several times JSON.parse.
const list = z.custom<readonly unknown[]>(Array.isArray, "expected a list");
const ownFields = {
  format: z.literal([1, FORMAT]),
  form: anything,
  style: text,
  metadata: anything,
  /** For nodes that have the base label among their own: its position there, by node uuid. */
  ownBaseLabel: z.optional(z.record(z.string(), z.number())),
};
const fields = {
  uuid: anything,
  diagramName: text,
  title: text,
  description: text,
  base_label: text,
  caption: anything,
  style: anything,
  nodes: list,
  relationships: z.optional(z.nullable(list)),
  artefact: z.optional(z.object(ownFields)),
};
const schema = z.object(fields);

export type Raw = Readonly<Record<string, unknown>>;

export type ArrowsDocument = z.infer<typeof schema> & {
  readonly extra: Record<string, unknown> | undefined;
};

/** Finds the drawing in parsed data, wrapped or bare, and checks its top level. */
export function openDocument(data: unknown): ArrowsDocument {
  const drawing = unwrapped(data);
  if (!isRecord(drawing) || drawing.nodes === undefined) {
    const found = isRecord(drawing) ? 'an object without "nodes"' : describe(drawing);
    throw new InvalidError([
      `input: expected an Arrows graph, with "nodes" and "relationships", found ${found}`,
    ]);
  }
  refuseNewerFormat(drawing.artefact);
  const extra = extraFields(drawing, (key) => Object.hasOwn(fields, key));
  const inOurs =
    isRecord(drawing.artefact) && extraFields(drawing.artefact, (key) => Object.hasOwn(ownFields, key));
  return { ...parseShape(schema, drawing), extra: inOurs ? { ...extra, artefact: inOurs } : extra };
}

export function refuseNewerFormat(own: unknown): void {
  if (!isRecord(own) || typeof own.format !== "number" || own.format <= FORMAT) return;
  const problem = `the file has format ${own.format}, and this version reads format ${FORMAT}; upgrade artefact-graph`;
  throw new InvalidError([`artefact.format: ${problem}`]);
}

/** A wrapper's fields join the drawing's. Where both have one of another tool's, the wrapper's gets a free key. */
export function unwrapped(data: unknown): unknown {
  if (!isRecord(data) || data.nodes !== undefined) return data;
  const { graph, ...around } = data;
  if (!isRecord(graph)) return data;
  const drawing = { ...around, ...graph };
  for (const key in around) {
    if (!Object.hasOwn(fields, key) && !sameJson(around[key], drawing[key])) {
      setOwn(drawing, freeKey(drawing, key), around[key]);
    }
  }
  return drawing;
}

/** The fields that other tools added to an object. */
export function extraFields(
  raw: Raw,
  isKnown: (key: string) => boolean,
): Record<string, unknown> | undefined {
  let extra: Record<string, unknown> | undefined;
  for (const key in raw) {
    if (isKnown(key)) continue;
    extra ??= {};
    setOwn(extra, key, raw[key]);
  }
  return extra;
}

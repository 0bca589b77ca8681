import * as z from "zod/mini";
import { parseShape } from "../../model/checks/shape.js";
import { InvalidError } from "../../model/results/errors.js";
import { describe } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { isRecord, setOwn } from "../../model/values/properties.js";
import { isTextInput, readText } from "../text.js";
import { parseJson } from "./json.js";
import { decodeLink } from "./link.js";

/** The version of what is written under the key `artefact`. */
export const FORMAT = 1;

const text = z.optional(z.nullable(z.string()));
const anything = z.optional(z.unknown());
// The two lists are checked as they are read: passing them through zod costs several times JSON.parse.
const list = z.custom<readonly unknown[]>(Array.isArray, "expected a list");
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
  artefact: z.optional(
    z.object({
      format: z.literal(FORMAT),
      style: text,
      metadata: anything,
      /** For nodes that have the base label among their own: its position there, by node uuid. */
      ownBaseLabel: z.optional(z.record(z.string(), z.number())),
    }),
  ),
};
const schema = z.object(fields);

export type ArrowsDocument = z.infer<typeof schema> & {
  readonly extra: Record<string, unknown> | undefined;
};

/** The data in a text or a link; anything else is taken as parsed already. */
export function parseInput(input: unknown, options: WarningOptions): unknown {
  if (!isTextInput(input)) return input;
  const json = readText(input, options);
  return parseJson(decodeLink(json) ?? json);
}

/** Finds the drawing in parsed data, wrapped or bare, and checks its top level. */
export function openDocument(data: unknown): ArrowsDocument {
  const drawing = unwrapped(data);
  if (!isRecord(drawing) || drawing.nodes === undefined) {
    const found = isRecord(drawing) ? 'an object without "nodes"' : describe(drawing);
    throw new InvalidError([
      `input: expected an Arrows graph, with "nodes" and "relationships", found ${found}`,
    ]);
  }
  const format = isRecord(drawing.artefact) ? drawing.artefact.format : undefined;
  if (typeof format === "number" && format > FORMAT) {
    const problem = `the file has format ${format}, and this version reads format ${FORMAT}; upgrade artefact-graph`;
    throw new InvalidError([`artefact.format: ${problem}`]);
  }
  return { ...parseShape(schema, drawing), extra: extraFields(drawing, (key) => Object.hasOwn(fields, key)) };
}

function unwrapped(data: unknown): unknown {
  if (!isRecord(data) || data.nodes !== undefined) return data;
  const { graph, ...around } = data;
  return isRecord(graph) ? { ...around, ...graph } : data;
}

/** The fields that other tools added to an object. */
export function extraFields(
  raw: Readonly<Record<string, unknown>>,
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

import { SHOWN_KEYS } from "../../../drawing/words.js";
import { seal } from "../../../model/artefact.js";
import { checked } from "../../../model/checks/checker.js";
import { checkFields, FLAG, TEXT } from "../../../model/checks/rules.js";
import { checkGraph, checkHeader } from "../../../model/checks/validate.js";
import { InvalidError } from "../../../model/results/errors.js";
import { describe } from "../../../model/results/messages.js";
import type { Artefact } from "../../../model/types.js";
import { isRecord } from "../../../model/values/properties.js";
import { jsonIn, refuseManyJsonValues } from "../../json.js";
import { restoreNumbers } from "../../json-numbers.js";
import { type DrawnWith, FORMAT } from "../comments.js";
import type { Flowchart } from "../parse/flowchart.js";
import type { LosslessComment } from "../parse/preamble.js";
import type { MermaidWarnings } from "./picture.js";

/** What a diagram's lossless comments say, before any edits to its picture are applied. */
export interface StoredArtefact {
  readonly stored: Artefact;
  /** The Mermaid id of each of its nodes. */
  readonly keys: readonly string[];
  readonly drawn: DrawnWith;
}

type CommentData = Readonly<Record<string, unknown>>;

const DRAWN_RULES = {
  properties: SHOWN_KEYS,
  tidy: FLAG,
  groupBy: TEXT,
  madeDescription: TEXT,
};

export function readComments(chart: Flowchart, warnings: MermaidWarnings): StoredArtefact {
  // The limits on JSON hold for all the comments together.
  refuseManyJsonValues(chart.comments.map(({ json }) => json));
  const header = onlyHeader(chart, parseComments(chart, "artefact", warnings));
  const nodes = parseComments(chart, "node", warnings);
  const graph = {
    nodes: nodes.map(({ as: _key, ...node }) => node),
    relationships: withBothEnds(parseComments(chart, "relationship", warnings), nodes, warnings),
  };
  return {
    stored: checked((check) =>
      seal(
        checkHeader(check, { title: null, description: null, ...header }),
        checkGraph(check, graph, false),
      ),
    ),
    keys: nodes.map((node) => String(node.as)),
    drawn: checkFields(DRAWN_RULES, header.drawn ?? {}, "drawn"),
  };
}

function parseComments(
  { comments, scanner }: Flowchart,
  subject: LosslessComment["about"],
  warnings: MermaidWarnings,
): CommentData[] {
  return comments
    .filter(({ about }) => about === subject)
    .map(({ json, at }) => {
      const data = jsonIn(json);
      if (!isRecord(data))
        throw scanner.error("this lossless comment is damaged; restore it, or delete it", at);
      if (subject !== "artefact") restoreNumbers(json, data, true, (loss, path) => warnings.add(loss, path));
      return data;
    });
}

/** The one comment about the artefact as a whole, which must have a format that this version reads. */
function onlyHeader({ comments, scanner }: Flowchart, headers: readonly CommentData[]): CommentData {
  const format = headers[0]?.format;
  if (typeof format === "number" && format > FORMAT) {
    const problem = `the comments have format ${format}, and this version reads format ${FORMAT}; upgrade artefact-graph`;
    throw new InvalidError([`artefact.format: ${problem}`]);
  }
  if (headers.length === 1 && (format === 1 || format === FORMAT)) return headers[0];
  throw scanner.error(
    `lossless comments need exactly one line "%% artefact: …" with format 1 or ${FORMAT}`,
    comments[0].at,
  );
}

/** Someone who deletes a node and its comment may leave the comments of its relationships behind. */
function withBothEnds(
  relationships: readonly CommentData[],
  nodes: readonly CommentData[],
  warnings: MermaidWarnings,
): CommentData[] {
  const ids = new Set(nodes.map(({ id }) => id));
  return relationships.filter(({ id, fromId, toId }) => {
    const hasEnds = ids.has(fromId) && ids.has(toId);
    if (!hasEnds) warnings.add("stale_comment", `relationship ${describe(id)}`);
    return hasEnds;
  });
}

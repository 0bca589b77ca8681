import { InvalidError } from "../../../model/results/errors.js";
import { quote } from "../../../model/results/messages.js";
import { forProgram, type Message, worded } from "../../../model/results/wording.js";
import { isRecord } from "../../../model/values/properties.js";
import type { ArrowsDocument } from "./document.js";

const MISSING_NODE = /^relationships\[(\d+)\]\.(?:fromId|toId): .* which is no node's id$/s;

/**
 * An error with these reasons, in which each relationship that lacks a node also has its line and its remaining node
 * named. A text merge leaves such a relationship where one side deleted a node and the other side linked to it.
 */
export function explainDanglingRelationships(
  reasons: readonly Message[],
  document: ArrowsDocument,
  json: string | undefined,
): InvalidError {
  if (!reasons.some((reason) => MISSING_NODE.test(forProgram(reason)))) return new InvalidError(reasons);
  const lines = json && /[\r\n]/.test(json.trim()) ? linesOfRelationships(json) : undefined;
  const captions = new Map(document.nodes.filter(isRecord).map(({ id, caption }) => [id, caption]));
  const explained = (reason: Message) => {
    const at = Number(MISSING_NODE.exec(forProgram(reason))?.[1]);
    const relationship = document.relationships?.[at];
    if (!isRecord(relationship)) return reason;
    const facts = [
      lines && `is on line ${lines[at]}`,
      endInWords("starts at", captions.get(relationship.fromId)),
      endInWords("ends at", captions.get(relationship.toId)),
    ].filter(Boolean);
    const whereabouts = facts.length > 0 ? ` It ${facts.join(", and ")}.` : "";
    return worded`${reason}.${whereabouts} Delete it, or bring its node back.`;
  };
  return new InvalidError(reasons.map(explained));
}

function endInWords(verb: string, caption: unknown): string | undefined {
  return typeof caption === "string" && caption !== "" ? `${verb} ${quote(caption)}` : undefined;
}

/** The line on which each item of the drawing's list of relationships starts. The text is valid JSON. */
function linesOfRelationships(json: string): number[] {
  const lines: number[] = [];
  /** The key of each open object or list, or "" for one that is a list's item. */
  const path: string[] = [];
  let [line, key, isItemNext] = [1, "", false];
  const isInList = () => /^(?:\/graph)?\/relationships$/.test(path.join("/"));
  for (let at = 0; at < json.length; at++) {
    const mark = json[at];
    if (mark === "\n" || (mark === "\r" && json[at + 1] !== "\n")) line++;
    if (mark <= " ") continue;
    if (isItemNext) lines.push(line);
    if (mark === '"') {
      const start = at + 1;
      for (at++; json[at] !== '"'; at++) if (json[at] === "\\") at++;
      key = json.slice(start, at);
    } else if (mark === "{" || mark === "[") path.push(key);
    else if (mark === "}" || mark === "]") path.pop();
    isItemNext = (mark === "[" || mark === ",") && path.length <= 3 && isInList();
    if (mark !== '"' && mark !== ":") key = "";
  }
  return lines;
}

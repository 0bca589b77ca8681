import type { Relationship } from "../../model/types.js";
import type { Values } from "../../model/values/values.js";

/** The store's own key on parallel relationships, which is no part of their properties. */
export const SLOT = "_artefactSlot";

/**
 * Merges several relationships with the same ends and type, where MERGE would make them one. `wanted` is a list
 * of their properties. Each takes a stored relationship with equal properties; failing that, a spare one, by
 * preference with its values or its keys; failing that, a new one. Nothing is stored to tell them apart.
 */
export function parallelClause(
  from: string,
  type: string,
  to: string,
  wanted: string,
  isTyped: boolean,
): string {
  const pattern = (variable: string) => `(${from})-[${variable}:${type}]->(${to})`;
  const spare = (test: string) => `[_r IN _s.spare WHERE all(_k IN keys(_w) WHERE ${test})]`;
  // To Cypher, 5 = 5.0.
  const hasValues = spare(`_r[_k] = _w[_k]${isTyped ? " AND valueType(_r[_k]) = valueType(_w[_k])" : ""}`);
  const equal = `[_r IN ${hasValues} WHERE all(_k IN keys(_r) WHERE _k IN keys(_w) + '${SLOT}')]`;
  const rest = "spare: [_r IN _s.spare WHERE _m IS NULL OR _r <> _m]";
  return [
    `FOREACH (_left IN [reduce(_s = {spare: [${pattern("_r")} | _r], todo: []}, _w IN ${wanted} |`,
    `    [_m IN [head(${equal})] |`,
    `      {${rest}, todo: _s.todo + [_t IN [_w] WHERE _m IS NULL]}][0])] |`,
    "  FOREACH (_step IN reduce(_s = {spare: _left.spare, steps: []}, _w IN _left.todo |",
    `      [_m IN [head(${hasValues}\n        + ${spare("_r[_k] IS NOT NULL")} + _s.spare)] |`,
    `        {${rest}, steps: _s.steps + [{stored: _m, wanted: _w}]}][0]).steps |`,
    "    FOREACH (_old IN [_r IN [_step.stored] WHERE _r IS NOT NULL] | SET _old += _step.wanted)",
    "    FOREACH (_none IN CASE WHEN _step.stored IS NULL THEN [1] ELSE [] END |",
    `      CREATE ${pattern("_new")} SET _new = _step.wanted)))`,
  ].join("\n");
}

/** The properties for `wanted`. Those with more keys choose first, or one with fewer could take their match. */
export function wantedValues(members: readonly number[], relationships: readonly Relationship[]): Values[] {
  const size = ({ properties }: Values) => Object.keys(properties).length;
  return members.map((r) => relationships[r]).sort((a, b) => size(b) - size(a));
}

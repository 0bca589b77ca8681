/**
 * The rules of apply, refresh and remove over plain maps of facts. A node is `"1"`, a relationship `"1>2"`, a
 * property `"1.a"` and a label `"1.A"`; a node, relationship or label that is there has the value true.
 */
const isItem = (fact) => !fact.includes(".");
export const isLink = (item) => item.includes(">");
export const itemsOf = (facts) => [...facts.keys()].filter(isItem).sort((a, b) => a.length - b.length);
export const partsOf = (facts, item) => [...facts.keys()].filter((fact) => fact.startsWith(`${item}.`));
const linksAt = (facts, node) =>
  itemsOf(facts).filter((item) => isLink(item) && item.split(">").includes(node));
const partsIn = (item, ...all) => new Set(all.flatMap((facts) => partsOf(facts, item)));
const put = (facts, fact, value) => (value === undefined ? facts.delete(fact) : facts.set(fact, value));

export function drop(facts, item) {
  for (const gone of [item, ...linksAt(facts, item)])
    for (const fact of [gone, ...partsOf(facts, gone)]) facts.delete(fact);
}

function isTouched(base, ours, item) {
  const differs = (each) =>
    !base.has(each) || [...partsIn(each, base, ours)].some((fact) => base.get(fact) !== ours.get(fact));
  return [item, ...linksAt(ours, item)].some(differs);
}

/** The database after an apply, and whether there was drift or a conflict. `other` is what the other artefact holds, and
 * `left` the nodes that earlier applies could not delete. */
export function applied(
  db,
  base,
  ours,
  other,
  { overwrite = false, watchesDrift = true, prune = false, left = [] } = {},
) {
  const outcome = { db: new Map(db), drift: false, conflict: false, left: [] };
  const overrules = (isConflict) => {
    outcome.drift ||= watchesDrift;
    outcome.conflict ||= watchesDrift && isConflict;
    return overwrite || !watchesDrift;
  };
  const settle = (item) => {
    for (const fact of partsIn(item, base, ours)) {
      const [was, wanted, is] = [base, ours, db].map((facts) => facts.get(fact));
      if (wanted === is || (wanted === undefined && other.has(fact))) continue;
      const isDrift = base.has(item) && is !== was && (was !== undefined || !other.has(fact));
      if (!isDrift || overrules(wanted !== was)) put(outcome.db, fact, wanted);
    }
  };

  for (const item of itemsOf(ours)) {
    const ends = isLink(item) ? item.split(">") : [];
    if (db.has(item)) settle(item);
    else if (ends.every((end) => outcome.db.has(end))) {
      const wasLost = base.has(item) && ends.every((end) => db.has(end));
      if (wasLost && !overrules(isTouched(base, ours, item))) continue;
      for (const fact of [item, ...partsOf(ours, item)]) outcome.db.set(fact, ours.get(fact));
    }
  }
  const pruneOrList = (node) => {
    if (prune) return drop(outcome.db, node);
    outcome.left.push(node);
    outcome.drift ||= watchesDrift;
  };
  for (const item of itemsOf(base).reverse()) {
    if (ours.has(item) || !db.has(item)) continue;
    const isChanged = partsOf(base, item).some((fact) => db.has(fact) && db.get(fact) !== base.get(fact));
    const isBare =
      partsOf(db, item).every((fact) => base.has(fact)) && linksAt(outcome.db, item).length === 0;
    if (other.has(item)) settle(item);
    else if (isChanged && !overrules(true)) outcome.left.push(...(isLink(item) ? [] : [item]));
    else if (isBare || prune) drop(outcome.db, item);
    else if (!isLink(item)) pruneOrList(item);
  }
  for (const node of left) if (db.has(node) && !ours.has(node) && !other.has(node)) pruneOrList(node);
  return outcome;
}

/** The artefact with the database's changes in it. Its own edits win. */
export function refreshed(db, base, ours, other) {
  const result = new Map(ours);
  const isVisible = (fact) => db.has(fact) && (base.has(fact) || !other.has(fact));
  for (const item of new Set([...itemsOf(base), ...itemsOf(db).filter(isLink)])) {
    const ends = isLink(item) ? item.split(">") : [];
    if (!base.has(item)) {
      if (ours.has(item) || other.has(item) || !ends.every((end) => base.has(end) && result.has(end)))
        continue;
      result.set(item, true);
    } else if (!result.has(item)) continue;
    if (!db.has(item)) {
      if (ends.every((end) => db.has(end)) && !isTouched(base, ours, item)) drop(result, item);
      continue;
    }
    for (const fact of partsIn(item, base, db)) {
      if (ours.get(fact) === base.get(fact)) put(result, fact, isVisible(fact) ? db.get(fact) : undefined);
    }
  }
  return result;
}

import { bytesOnceHolding, openDrawing } from "../../src/cli/files/in-place.js";
import { stampedForm } from "../../src/formats/arrows/file.js";
import { rewriteNormally } from "../../src/formats/arrows/normal-form/rewrite.js";
import { restoreDrawing } from "../../src/formats/arrows/restore/restore.js";
import { fromArrows } from "../../src/index.js";
import * as app from "./arrows-app.js";

// People who edit a drawing in the model of arrows.app. Each node has its true number in a setting of its style,
// which the app carries along and which no matching looks at. So the tests alone know which node is which.

const open = (text) => openDrawing(Buffer.from(text), {});

/** What `artefact stamp --caption-as name` does to a text. */
export function stamp(text) {
  const file = open(text);
  const named = fromArrows(text, { captionAs: "name" }).unwrap();
  return Buffer.from(bytesOnceHolding(file, named, stampedForm(file, "name")) ?? text).toString();
}

/** What `artefact fmt` does to a text, where `committed` is its last committed version. */
export function format(text, committed) {
  const [file, earlier] = [open(text), committed && open(committed)];
  const { artefact, form } = restoreDrawing(file, earlier, { isFormatting: true });
  return rewriteNormally(file, artefact, form, earlier);
}

export function randomness(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return (((mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)) ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (bound) => Math.floor(next() * bound);
  return {
    below,
    chance: (share) => next() < share,
    pick: (items) => items[below(items.length)],
    spot: () => ({ x: next() * 3000, y: next() * 3000 }),
  };
}

const numberOf = (node) => node.style?.truth;
const nodeNumbered = ({ nodes }, number) => nodes.find((node) => numberOf(node) === number);
const linkNumbered = ({ relationships }, number) => relationships.find((link) => numberOf(link) === number);
const TYPES = ["KNOWS", "USES", "OWNS"];

function newNode(random, number) {
  return {
    caption: random.chance(0.9) ? `Name ${number}` : random.pick(["", "Sam"]),
    position: random.spot(),
    labels: random.chance(0.7) ? [random.pick(["Person", "Team"])] : [],
    properties: Object.fromEntries(
      ["role", "town"].filter(() => random.chance(0.6)).map((key) => [key, `v${random.below(4)}`]),
    ),
    style: { truth: number },
  };
}

function drawLink(drawing, from, type, to, number) {
  app.addLink(drawing, nodeNumbered(drawing, from), type, nodeNumbered(drawing, to));
  drawing.relationships.at(-1).style.truth = number;
}

/** Draws more nodes, numbered from `first`, each with a relationship or two. */
export function drawNodes(random, drawing, first, count) {
  for (let number = first; number < first + count; number++) {
    app.addNode(drawing, "", newNode(random, number));
    const type = random.below(TYPES.length);
    for (let i = number === 0 ? 0 : random.below(3); i > 0; i--)
      drawLink(drawing, random.below(number), TYPES[(type + i) % TYPES.length], number, number * 10 + i);
  }
  return drawing;
}

/**
 * One edit to a version of `base`. It `changes` some things, and `needs` others to go on existing. `number` is for
 * whatever it makes.
 */
export function randomEdit(random, base, number) {
  const nodes = base.nodes.filter((node) => numberOf(node) !== undefined);
  const [a, b] = [random.pick(nodes), random.pick(nodes)].map(numberOf);
  const onNode = (aspect, change) => ({
    changes: [`${aspect} of ${a}`],
    needs: [`node ${a}`],
    make: (drawing) => change(nodeNumbered(drawing, a)),
  });
  const link = random.pick(base.relationships);
  const ends =
    link && [link.fromId, link.toId].map((id) => `node ${numberOf(nodes.find((node) => node.id === id))}`);
  const onLink = (aspect, change) => ({
    changes: [`${aspect} of link ${numberOf(link)}`],
    needs: [`link ${numberOf(link)}`, ...ends],
    make: (drawing) => change(linkNumbered(drawing, numberOf(link))),
  });
  const [key, type, spot, added] = [
    random.pick(["role", "town", "note"]),
    random.pick(TYPES),
    random.spot(),
    newNode(random, number),
  ];
  const edits = [
    () => onNode("name", (node) => Object.assign(node, { caption: `Renamed ${number}` })),
    () => onNode(key, (node) => app.editValue(node, key, () => `w${number}`)),
    () => onNode(key, (node) => app.editValue(node, key, () => `w${number}`)),
    () => onNode(`label ${number}`, (node) => node.labels.push(`Label${number}`)),
    () => ({
      ...onNode("place", (node) =>
        Object.assign(node, { position: { x: node.position.x + spot.x, y: node.position.y + spot.y } }),
      ),
      isLook: true,
    }),
    () => ({ deletes: `node ${a}`, make: (drawing) => app.deleteNode(drawing, nodeNumbered(drawing, a)) }),
    () => ({
      needs: [`node ${a}`, `node ${b}`],
      make: (drawing) => drawLink(drawing, a, `NEW${number}`, b, number),
    }),
    () => ({
      needs: [`node ${a}`],
      make(drawing) {
        app.addNode(drawing, "", structuredClone({ ...added, caption: `Name ${number}` }));
        drawLink(drawing, a, type, number, number);
      },
    }),
  ];
  const linkEdits = [
    () => onLink("since", (each) => app.editValue(each, "since", () => `w${number}`)),
    () => onLink("type", (each) => Object.assign(each, { type: `RETYPED${number}` })),
    () => ({
      deletes: `link ${numberOf(link)}`,
      uses: ends,
      make: (drawing) =>
        Object.assign(drawing, {
          relationships: drawing.relationships.filter((each) => numberOf(each) !== numberOf(link)),
        }),
    }),
  ];
  return { changes: [], needs: [], uses: [], ...random.pick(link ? [...edits, ...linkEdits] : edits)() };
}

/** Whether two edits cannot both stand. Looks never conflict, and deleting a thing twice is deleting it. */
export function clash(a, b) {
  if (a.isLook || b.isLook) return false;
  return (
    a.changes.some((thing) => b.changes.includes(thing)) ||
    a.needs.includes(b.deletes) ||
    b.needs.includes(a.deletes)
  );
}

/** Whether two edits have nothing to do with each other, although they may concern one node. */
export function areIndependent(a, b) {
  const deletesFrom = (one, other) =>
    one.deletes && [other.deletes, ...other.needs, ...other.uses].includes(one.deletes);
  return !a.changes.some((thing) => b.changes.includes(thing)) && !deletesFrom(a, b) && !deletesFrom(b, a);
}

/** A few edits by one person, each of which `fits`. */
export function randomEdits(random, base, first, count, fits = () => true) {
  const edits = [];
  for (let number = first; edits.length < count && number < first + 50; number++) {
    const edit = randomEdit(random, base, number);
    if (edits.every((other) => areIndependent(edit, other)) && fits(edit)) edits.push(edit);
  }
  return edits;
}

export function withEdits(drawing, edits) {
  for (const { make } of edits) make(drawing);
  return drawing;
}

/** The drawing with everyone's edits, in which deletions come last. */
export function expectedOf(base, edits) {
  const deletions = [
    ...new Map(edits.filter(({ deletes }) => deletes).map((edit) => [edit.deletes, edit])).values(),
  ];
  return withEdits(app.saved(base), [...edits.filter(({ deletes }) => !deletes), ...deletions]);
}

/** What a drawing says, by the true numbers of its nodes. A blank node of the app shows as one that has none. */
export function truthOf({ nodes, relationships }) {
  const numbers = new Map(nodes.map((node) => [node.id, numberOf(node)]));
  const values = ({ properties: { name: _, ...properties } }) => Object.entries(properties).sort();
  return [
    ...nodes.map((node) =>
      JSON.stringify([numberOf(node), node.caption, node.labels.toSorted(), values(node)]),
    ),
    ...relationships.map((link) =>
      JSON.stringify([numbers.get(link.fromId), link.type, numbers.get(link.toId), values(link)]),
    ),
  ].sort();
}

/** The lasting uuid of each node that has one, by its true number. */
export function uuidsOf({ nodes }) {
  return new Map(
    nodes.flatMap((node) => (node.style.artefact?.uuid ? [[numberOf(node), node.style.artefact.uuid]] : [])),
  );
}

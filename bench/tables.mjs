// Usage: npm run bench:tables
import assert from "node:assert/strict";
import { createArtefact, diff, fromArrows, importInto, toArrows } from "artefact-graph";
import { fromCsv } from "artefact-graph/csv";
import { fromXlsx, toXlsx } from "artefact-graph/xlsx";
import { readXlsx } from "hucre/xlsx";
import { sample } from "./graphs.mjs";
import { printHardware, race, table } from "./measure.mjs";

const ROWS = 100_000;
const unplaced = (size) => sample(size, 0, (node) => ({ ...node, position: null }));
const times = [];
const ratios = [];

async function compare(title, works, rounds) {
  const [[ours, time], [other, otherTime]] = Object.entries(await race(works, { rounds }));
  times.push([`${title}: ${ours}`, time], [`${title}: ${other}`, otherTime]);
  ratios.push([`${title}: ${ours} ÷ ${other}`, time / otherTime]);
}

async function workbook() {
  const bytes = await toXlsx(unplaced(ROWS));
  assert.equal((await fromXlsx(bytes)).unwrap().graph.relationships.length, 2 * ROWS);
  await compare("A workbook", { fromXlsx: () => fromXlsx(bytes), "hucre alone": () => readXlsx(bytes) }, 3);
}

/** Half the rows are nodes and half are relationships. In the later version, one row in a hundred has another value. */
function month(isLater) {
  const rows = (header, row) =>
    [header, ...Array.from({ length: ROWS / 2 }, (_, i) => row(i, isLater && i % 100 === 0 ? 9 : 1))].join(
      "\n",
    );
  return [
    rows("name,labels,tier:int,language", (i, value) => `service ${i},Service,${value},Go`),
    rows(
      "from,type,to,timeout:int",
      (i, value) => `service ${i},CALLS,service ${(i * 7919 + 1) % (ROWS / 2)},${value}`,
    ),
  ];
}

async function nextMonth() {
  const options = { name: "services" };
  const read = (tables) => fromCsv(tables, { namespace: options.name }).unwrap();
  const first = importInto(createArtefact({ nodes: {} }).unwrap(), read(month(false)), options).unwrap();
  const [text, tables] = [toArrows(first, { form: "drawing" }), month(true)];
  const both = () => [fromArrows(text).unwrap(), read(tables)];
  const imported = () => importInto(...both(), options).unwrap();
  const { nodes, relationships } = diff(first, imported());
  assert.equal(nodes.changed.length + relationships.changed.length, ROWS / 100);
  await compare(
    "Next month",
    { "reading and importInto": imported, "reading the source and the drawing": both },
    7,
  );
}

printHardware();
await workbook();
await nextMonth();
table(["Work", "Milliseconds"], times);
table(["Work", "Ratio"], ratios);

// Usage: npm run bench:tables [-- <folder of an earlier release, built>]
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createArtefact, diff, fromArrows, importInto, toArrows } from "artefact-graph";
import { fromCsv, toCsv } from "artefact-graph/csv";
import { fromXlsx, toXlsx } from "artefact-graph/xlsx";
import { readXlsx } from "hucre/xlsx";
import { sample } from "./graphs.mjs";
import { printHardware, race, table, verdict } from "./measure.mjs";

const ROWS = 100_000;
const [earlier] = process.argv.slice(2);
const unplaced = (size) => sample(size, 0, (node) => ({ ...node, position: null }));
const times = [];
const ratios = [];

async function compare(title, works, rounds, target) {
  const [[ours, time], [other, otherTime]] = Object.entries(await race(works, { rounds }));
  times.push([`${title}: ${ours}`, time], [`${title}: ${other}`, otherTime]);
  ratios.push(verdict(`${title}: ${ours} ÷ ${other}`, time / otherTime, "at most", target));
}

async function csvBesideEarlier() {
  const old = await import(pathToFileURL(resolve(earlier, "dist/csv.js")));
  const own = toCsv(unplaced(ROWS));
  const others = {
    nodes: own.nodes.replace(/,(?:uuid|[\da-f-]{36}),/g, ","),
    relationships: own.relationships.replace("from,to", "source,target"),
  };
  for (const [title, tables] of Object.entries({ "Our tables": own, "Tables without uuids": others })) {
    assert.deepEqual(
      fromCsv(tables).unwrap().graph.nodes.at(-1),
      old.fromCsv(tables).unwrap().graph.nodes.at(-1),
    );
    await compare(
      title,
      { fromCsv: () => fromCsv(tables), "the earlier release": () => old.fromCsv(tables) },
      15,
      1.2,
    );
  }
}

async function workbook() {
  const bytes = await toXlsx(unplaced(ROWS));
  assert.equal((await fromXlsx(bytes)).unwrap().graph.relationships.length, 2 * ROWS);
  await compare(
    "A workbook",
    { fromXlsx: () => fromXlsx(bytes), "hucre alone": () => readXlsx(bytes) },
    3,
    2,
  );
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
    2,
  );
}

printHardware();
if (earlier) await csvBesideEarlier();
await workbook();
await nextMonth();
table(["Work", "Milliseconds"], times);
table(["Work", "Ratio", "Target", ""], ratios);

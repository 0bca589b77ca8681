import { expect, test } from "vitest";
import { once } from "../src/model/collections.js";
import { examples, runExamples } from "./support/doc-comments.js";

const local = examples.filter(({ needsServer }) => !needsServer);
const results = once(() => runExamples(local));

test.each(local.map((example, i) => ({ ...example, i })))(
  "the example at $place prints what it says",
  ({ printed, i }) => {
    expect(printed).not.toEqual([]);
    expect(results()[i]).toEqual(printed);
  },
);

import { expect, test } from "vitest";
import { examples, runExamples } from "./support/doc-comments.js";
import { server } from "./support/neo4j.js";

const env = { NEO4J_URL: server.url, NEO4J_USERNAME: server.username, NEO4J_PASSWORD: server.password };

test.each(examples.filter(({ needsServer }) => needsServer))(
  "the example at $place prints what it says",
  (example) => {
    expect(example.printed).not.toEqual([]);
    expect(runExamples([example], env)).toEqual([example.printed]);
  },
);

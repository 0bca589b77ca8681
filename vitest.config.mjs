import { defineConfig } from "vitest/config";

const local = {
  testTimeout: 120_000,
  // Many tests only wait for the command, so every core gets a worker.
  maxWorkers: "100%",
  // Importing the library again for each file took a quarter of the time.
  isolate: false,
  // Extra certificates double each start of Node, and these tests connect to nothing.
  env: { NODE_EXTRA_CA_CERTS: "" },
  setupFiles: ["test/support/seed.ts"],
};
const live = { testTimeout: 300_000, hookTimeout: 600_000, fileParallelism: false };

export default defineConfig({
  test: {
    projects: [
      { test: { name: "unit", include: ["test/**/*.test.ts"], ...local } },
      { test: { name: "slow", include: ["test/**/*.slow.ts"], ...local } },
      {
        test: {
          name: "neo4j",
          include: ["test/**/*.live.ts"],
          globalSetup: ["test/support/neo4j-setup.ts"],
          setupFiles: ["test/support/seed.ts"],
          ...live,
        },
      },
      {
        test: {
          name: "browser",
          include: ["test/**/*.browser.ts"],
          setupFiles: ["test/support/seed.ts"],
          ...live,
        },
      },
    ],
  },
});

import fc from "fast-check";

// Fixed, so that a run can be repeated. Set TEST_SEED to explore further.
fc.configureGlobal({
  seed: Number(process.env.TEST_SEED ?? 20260101),
  numRuns: Number(process.env.TEST_RUNS ?? 150),
});

/**
 * Gives the last answer again when it is given the same input. Neighbouring items mostly have the same embedded metadata,
 * but some files have a different one for every item, and remembering all of those would double the memory needed.
 */
export function rememberingLast<In, Out>(compute: (input: In) => Out): (input: In) => Out {
  let last: { input: In; output: Out } | undefined;
  return (input) => {
    if (!last || last.input !== input) last = { input, output: compute(input) };
    return last.output;
  };
}

import { visible } from "../../model/results/messages.js";

/** Asks a question on the terminal. Anything but yes is no. */
async function isAgreed(question: string): Promise<boolean> {
  const { createInterface } = await import("node:readline");
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) => {
    prompt.on("close", () => resolve("")).question(`${visible(question)} [y/N] `, resolve);
  });
  prompt.close();
  return /^y(?:es)?$/i.test(answer.trim());
}

/** Goes on only if a person says so. `outcome` is what the failure says otherwise. */
export async function confirm(question: string, outcome: string): Promise<void> {
  if (!process.stdin.isTTY)
    throw new Error(`${outcome}, since there is no terminal to ask on; add --yes to go ahead`);
  if (!(await isAgreed(question))) throw new Error(outcome);
}

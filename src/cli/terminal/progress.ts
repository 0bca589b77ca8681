import { visible } from "../../model/results/messages.js";
import type { Progress } from "../../neo4j/plan.js";

const CLEAR_LINE = "\r\x1b[K";

/** Runs `work`, showing on a terminal how far it has come. */
export async function withProgress<T>(
  name: string,
  work: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work();
  return work(({ done, total }) => {
    process.stderr.write(
      done < total ? `${CLEAR_LINE}${visible(name)}: ${Math.floor((100 * done) / total)}%` : CLEAR_LINE,
    );
  }).finally(() => process.stderr.write(CLEAR_LINE));
}

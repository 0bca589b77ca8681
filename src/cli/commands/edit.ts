import { type Command, InvalidArgumentError } from "commander";
import { examples, refuseStdin, wholeNumber } from "../flags.js";
import { openInBrowser } from "../terminal/open-browser.js";
import { at, print } from "../terminal/report.js";

/** Adds `artefact edit`. */
export function addEdit(program: Command): void {
  program
    .command("edit")
    .summary("draw a graph in the browser")
    .description(
      "Open a drawing in the browser. Each edit is saved to the file at once. The command runs until you press Ctrl+C.",
    )
    .argument("<drawing>", "a drawing such as team.arrows, which is created if it is missing")
    .option("--port <n>", "the port on 127.0.0.1 (default: any free one)", port)
    .option("--no-open", "print the editor's address, and do not open it")
    .addHelpText("after", examples("artefact edit team.arrows"))
    .action(async (path: string, flags: { port?: number; open: boolean }, command: Command) => {
      refuseStdin(command);
      const { serveEditor } = await import("../edit/server.js");
      const address = await at(path, () => serveEditor(path, flags.port ?? 0));
      // A handler runs between two saves, whereas the signal alone could stop one halfway.
      for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());
      print(address);
      process.stderr.write("Each edit is saved to the file at once. Press Ctrl+C to stop.\n");
      if (flags.open) openInBrowser(address);
    });
}

function port(text: string): number {
  if (wholeNumber(text) > 65_535) throw new InvalidArgumentError("Give a port up to 65535.");
  return Number(text);
}

import { type Command, InvalidArgumentError } from "commander";
import { examples, wholeNumber } from "../flags.js";
import { openInBrowser } from "../terminal/open-browser.js";
import { at, print } from "../terminal/report.js";

export function addEdit(program: Command): void {
  program
    .command("edit")
    .description("draw in the browser, saving each edit to the file at once; runs until interrupted")
    .argument("<drawing>", "an Arrows file, which is created if it is missing")
    .option("--port <n>", "the port on 127.0.0.1 (default: any free one)", port)
    .option("--no-open", "only print the page's address")
    .addHelpText("after", examples("artefact edit team.arrows"))
    .action(async (path: string, flags: { port?: number; open: boolean }, command: Command) => {
      if (path === "-") command.error("error: edit works on a file, not on stdin");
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

import { LONGEST_LINK, toArrows, toArrowsLink } from "../../formats/arrows/write/write.js";
import { toCypherCreate, toCypherMerge } from "../../formats/cypher/statement.js";
import { toMermaid } from "../../formats/mermaid/write/write.js";
import { toSvg } from "../../formats/svg/write.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import type { Artefact } from "../../model/types.js";
import { byId, element } from "./dom.js";

const PREVIEW_LENGTH = 50_000;
/** No graph with more nodes and relationships than this fits in a link, so none is made. */
const LARGEST_LINKED = 20_000;

const FORMATS: Record<
  string,
  [extension: string, write: (artefact: Artefact, options: WarningOptions) => string]
> = {
  merge: ["merge.cypher", toCypherMerge],
  create: ["create.cypher", toCypherCreate],
  arrows: ["json", (artefact) => toArrows(artefact)],
  drawing: ["json", (artefact) => toArrows(artefact, { form: "drawing" })],
  mermaid: ["mmd", toMermaid],
  tidy: ["mmd", (artefact, options) => toMermaid(artefact, { ...options, tidy: true })],
  svg: ["svg", toSvg],
};

/** Wires up the export panel. Nothing is written until the panel is opened. */
export function setUpExport(artefact: Artefact, picture: () => Promise<Blob>): void {
  const format = byId<HTMLSelectElement>("format");
  const preview = byId<HTMLTextAreaElement>("exported");
  const status = byId("export-status");
  const name =
    artefact.title
      ?.replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "artefact";
  let text = "";

  const write = () => {
    const notes: string[] = [];
    text = FORMATS[format.value][1](artefact, { onWarning: ({ message }) => notes.push(message) });
    if (text.length > PREVIEW_LENGTH)
      notes.push("Only the start is shown here; Copy and Download give all of it.");
    preview.value = text.slice(0, PREVIEW_LENGTH);
    status.textContent = notes.join(" ");
  };
  const open = () => {
    write();
    linkToArrows(artefact);
  };
  byId("export").addEventListener("toggle", open, { once: true });
  format.addEventListener("change", write);
  byId("copy").addEventListener("click", async () => {
    status.textContent = (await copy(text))
      ? "Copied."
      : "The browser does not allow copying here; use Download.";
  });
  byId("download").addEventListener("click", () =>
    save(new Blob([text]), `${name}.${FORMATS[format.value][0]}`),
  );
  byId("png").addEventListener("click", async () => save(await picture(), `${name}.png`));
}

function linkToArrows(artefact: Artefact): void {
  const anchor = byId<HTMLAnchorElement>("open-in-arrows");
  const { nodes, relationships } = artefact.graph;
  const link = nodes.length + relationships.length <= LARGEST_LINKED ? toArrowsLink(artefact) : undefined;
  if (link && link.length <= LONGEST_LINK) anchor.href = link;
  else anchor.replaceWith("Too large for a link: import the Arrows drawing into arrows.app.");
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Sandboxed frames have no clipboard API, but may still run the old command.
    const fill = (event: ClipboardEvent) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill, { once: true });
    return document.execCommand("copy");
  }
}

function save(blob: Blob, name: string): void {
  const anchor = element("a");
  anchor.href = URL.createObjectURL(blob);
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

import { type ReadonlySignal, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { LONGEST_LINK, toArrows, toArrowsLink } from "../../../formats/arrows/write/write.js";
import { toCypherCreate, toCypherMerge } from "../../../formats/cypher/statement.js";
import { toMermaid } from "../../../formats/mermaid/write/write.js";
import { toSvg } from "../../../formats/svg/write.js";
import type { WarningOptions } from "../../../model/results/warnings.js";
import type { Artefact } from "../../../model/types.js";
import { withoutMemory } from "../../../operations/compare/import/memory.js";
import { copy, download } from "../browser.js";

const PREVIEW_LENGTH = 50_000;
/** No graph with more nodes and relationships than this fits in a link, so none is made. */
const LARGEST_LINKED = 20_000;

type Writer = (artefact: Artefact, options: WarningOptions) => string;

const FORMATS: Record<string, readonly [name: string, extension: string, write: Writer]> = {
  merge: ["Cypher MERGE", "merge.cypher", toCypherMerge],
  create: ["Cypher CREATE", "create.cypher", toCypherCreate],
  arrows: ["Arrows JSON", "json", (artefact) => toArrows(artefact)],
  drawing: ["Arrows drawing, to edit", "arrows", (artefact) => toArrows(artefact, { form: "drawing" })],
  mermaid: ["Mermaid", "mmd", toMermaid],
  tidy: ["Mermaid, tidy", "mmd", (artefact, options) => toMermaid(artefact, { ...options, tidy: true })],
  svg: ["SVG picture", "svg", toSvg],
};

interface Props {
  readonly artefact: ReadonlySignal<Artefact>;
  readonly title: string;
  picture(): Promise<Blob>;
}

/** Nothing is written until the panel is opened. */
export function Export(props: Props) {
  const isOpen = useSignal(false);
  const follow = ({ currentTarget }: { currentTarget: HTMLDetailsElement }) => {
    isOpen.value = currentTarget.open;
  };
  return (
    <details id="export" class="panel" onToggle={follow}>
      <summary>
        <h2>Export</h2>
      </summary>
      {isOpen.value && <Formats {...props} />}
    </details>
  );
}

function Formats({ artefact: { value: whole }, title, picture }: Props) {
  const format = useSignal("merge");
  const copied = useSignal("");
  const artefact = useMemo(() => withoutMemory(whole), [whole]);
  const [, extension, write] = FORMATS[format.value];
  const { text, notes } = useMemo(() => written(artefact, write), [artefact, write]);
  const link = useMemo(() => linkTo(artefact), [artefact]);
  const name =
    title
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "artefact";
  const choose = ({ currentTarget }: { currentTarget: HTMLSelectElement }) => {
    [format.value, copied.value] = [currentTarget.value, ""];
  };
  const copyText = async () => {
    copied.value = (await copy(text)) ? "Copied." : "The browser does not allow copying here; use Download.";
  };
  return (
    <>
      <div class="toolbar">
        <select id="format" aria-label="Format" value={format.value} onChange={choose}>
          {Object.entries(FORMATS).map(([value, [label]]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        <button id="copy" type="button" onClick={copyText}>
          Copy
        </button>
        <button
          id="download"
          type="button"
          onClick={() => download(new Blob([text]), `${name}.${extension}`)}
        >
          Download
        </button>
      </div>
      <textarea
        id="exported"
        aria-label="Exported text"
        rows={6}
        wrap="off"
        readOnly
        value={text.slice(0, PREVIEW_LENGTH)}
      />
      <p id="export-status" role="status">
        {copied.value || notes.join(" ")}
      </p>
      <div class="toolbar">
        <button id="png" type="button" onClick={async () => download(await picture(), `${name}.png`)}>
          Download picture (PNG)
        </button>
        {link ? (
          <a id="open-in-arrows" href={link} target="_blank" rel="noopener noreferrer">
            Open in arrows.app
          </a>
        ) : (
          "Too large for a link: import the Arrows drawing into arrows.app."
        )}
      </div>
    </>
  );
}

function written(artefact: Artefact, write: Writer): { text: string; notes: string[] } {
  const notes: string[] = [];
  const text = write(artefact, { onWarning: ({ message }) => notes.push(message) });
  if (text.length > PREVIEW_LENGTH)
    notes.push("Only the start is shown here; Copy and Download give all of it.");
  return { text, notes };
}

function linkTo(artefact: Artefact): string | undefined {
  const { nodes, relationships } = artefact.graph;
  const link = nodes.length + relationships.length <= LARGEST_LINKED ? toArrowsLink(artefact) : undefined;
  return link && link.length <= LONGEST_LINK ? link : undefined;
}

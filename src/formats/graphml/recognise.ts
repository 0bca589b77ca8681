const NUMBERED_KEY = String.raw`  <key id="d\d+" for="\w+" attr\.name="[^"]*" attr\.type="\w+"/>`;
const FRAME = String.raw`<\?xml version="1\.0" encoding="UTF-8"\?>|<graphml xmlns="[^"]*">|  <graph edgedefault="directed">|  </graph>|</graphml>`;
const ITEM = String.raw`    (?:<node id="n\d+"><data .*</node>|<edge source="n\d+" target="n\d+"><data .*</edge>|<data key="d\d+">.*</data>)`;
const WRITTEN_LINE = new RegExp(`^(?:${NUMBERED_KEY}|${FRAME}|${ITEM})$`, "s");

/** Whether a text is GraphML as release 0.2.0 wrote it, with numbered keys and nothing added. */
export function isEarlierGraphml(text: string): boolean {
  const isOwn = text.includes('for="graph" attr.name="artefact"') && !text.includes("<!--");
  return (
    isOwn &&
    text
      .trimEnd()
      .split("\n")
      .every((line) => WRITTEN_LINE.test(line))
  );
}

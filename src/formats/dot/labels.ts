import { decodeHTMLStrict } from "entities/decode";
import type { Id } from "./tokens.js";

/** The text that Graphviz draws for a label. `names` says what `\N`, `\G` and the like stand for. */
export function labelText(
  { text, isHtml }: Id,
  names: (letter: string) => string | undefined,
  isRecord = false,
): string {
  if (isHtml) return htmlText(text);
  const plain = (part: string) => {
    const unescaped = part.replace(/\\(.)/gs, (_, letter: string) =>
      "nlr".includes(letter) ? "\n" : (names(letter) ?? letter),
    );
    return (unescaped.includes("&") ? decodeHTMLStrict(unescaped) : unescaped).trim();
  };
  if (!isRecord) return plain(text);
  // A record's fields become lines, without their ports.
  const lines = text.replace(/\\.|<[^<>]*>|[{|}]/gs, (mark) =>
    mark[0] === "\\" ? mark : mark[0] === "<" ? "" : "\n",
  );
  return tidyLines(plain(lines));
}

/** Rows and breaks become lines, and cells words. */
function htmlText(html: string): string {
  const spaced = html
    .replace(/\s+/g, " ")
    .replace(/<(?:\/?(\w+))?[^<>]*>/g, (_, tag = "") =>
      /^(?:br|tr|hr)$/i.test(tag) ? "\n" : /^td$/i.test(tag) ? " " : "",
    );
  return tidyLines(decodeHTMLStrict(spaced.replace(/ +/g, " ")));
}

function tidyLines(text: string): string {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}

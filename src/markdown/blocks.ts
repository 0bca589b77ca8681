import MarkdownIt from "markdown-it";

/** A block of code. Lines count from 0, and `end` is the line after its last. */
export interface CodeBlock {
  readonly start: number;
  readonly end: number;
  readonly isMermaid: boolean;
  readonly content: string;
}

/** What finding markers and redrawing them needs to know about the structure of a page. */
export interface Blocks {
  /** Fenced and indented code. */
  readonly code: readonly CodeBlock[];
  /** The lines on which a block of HTML, such as a comment, starts. */
  readonly standalone: ReadonlySet<number>;
  /** The lines of list items that have no blank line, and that one would space out. */
  readonly tight: ReadonlySet<number>;
  /** The lines inside a fence that only wraps Markdown, and that three backticks would close. */
  readonly wrapped: ReadonlySet<number>;
}

/** What starts a block whose content is indented by four: MkDocs' admonitions and tabs, footnotes and definitions. */
const CONTAINER = /^([ \t>]*)(?:(?:!!!|\?\?\?\+?) ?\w|===[!+]* +["']|\[\^[^\]]+\]:|: {3}|:\t)/;
const COLON_FENCE = /^([ \t>]*):::+[ \t]*(mermaid)?[ \t]*$/i;
/** Fences whose content is Markdown: Obsidian's admonitions, and Docusaurus' escape for MDX. */
const WRAPPER = /^(?:ad-[\w-]+|mdx-code-block)\b/;
const MOST_WRAPPERS = 8;

/**
 * The blocks of a page, as the docs tools find them. What they add to CommonMark is first spelled in CommonMark, line
 * for line. In MDX, indentation never makes code.
 */
export function blocksOf(markdown: string, isMdx = false): Blocks {
  const written = markdown.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  const lines = written.map((line) =>
    isMdx ? line.replace(/^[ \t]+/, "") : line.replace(new RegExp(`${CONTAINER.source}.*`), "$1-   x"),
  );
  const parser = new MarkdownIt("commonmark").disable("inline");
  const wrapped = new Set<number>();
  let tokens = parser.parse(lines.join("\n"), {});
  for (let depth = 0; depth < MOST_WRAPPERS && respell(lines, tokens, wrapped); depth++)
    tokens = parser.parse(lines.join("\n"), {});
  // MDX has no blocks of HTML, so a fence right under a tag is still a fence.
  if (isMdx) tokens = parser.disable("html_block").parse(lines.join("\n"), {});

  const blocks = {
    code: [] as CodeBlock[],
    standalone: new Set<number>(),
    tight: tightLines(written),
    wrapped,
  };
  for (const { type, map, info, content } of tokens) {
    if (map && type === "html_block") blocks.standalone.add(map[0]);
    if (!map || (type !== "fence" && type !== "code_block")) continue;
    const isMermaid = /^\s*(?:\{\s*\.?)?mermaid\b/i.test(info);
    blocks.code.push({ start: map[0], end: map[1], isMermaid, content });
  }
  return blocks;
}

type Token = ReturnType<InstanceType<typeof MarkdownIt>["parse"]>[number];

/** Takes off wrapping fences, and gives Azure DevOps' `::: mermaid` an ordinary one. Says whether there were any. */
function respell(lines: string[], tokens: readonly Token[], wrapped: Set<number>): boolean {
  const before = lines.join("\n");
  const isCode = new Uint8Array(lines.length);
  for (const { type, map, info, markup } of tokens) {
    if (!map || (type !== "fence" && type !== "code_block")) continue;
    isCode.fill(1, map[0], map[1]);
    if (!WRAPPER.test(info.trim())) continue;
    for (const at of [map[0], map[1] - 1]) lines[at] = lines[at].replace(/(?:```|~~~).*/, "");
    for (let at = map[0]; at < map[1] && markup === "```"; at++) wrapped.add(at);
  }
  let opened = -1;
  for (const [at, line] of lines.entries()) {
    const [, prefix, mermaid] = (!isCode[at] && COLON_FENCE.exec(line)) || [];
    if (mermaid) opened = at;
    else if (prefix !== undefined && opened >= 0) {
      for (const end of [opened, at]) lines[end] = lines[end].replace(/:::+[ \t]*/, "~~~~~~~~");
      opened = -1;
    }
  }
  return lines.join("\n") !== before;
}

/** As Prettier sees it, which knows only CommonMark's own lists. */
function tightLines(lines: readonly string[]): Set<number> {
  const tight = new Set<number>();
  const tokens = new MarkdownIt("commonmark").disable("inline").parse(lines.join("\n"), {});
  const isBlank = (at: number) => /^[ \t>]*$/.test(lines[at] ?? "");
  for (const [i, { type, map, level }] of tokens.entries()) {
    if (type !== "list_item_open" || !map) continue;
    const starts: number[] = [];
    let next = i + 1;
    for (; tokens[next].level > level; next++)
      if (tokens[next].level === level + 1 && tokens[next].map) starts.push(tokens[next].map?.[0] ?? 0);
    const isSpaced =
      starts.slice(1).some((at) => isBlank(at - 1)) ||
      (tokens[next + 1].type === type && isBlank(map[1] - 1));
    for (let at = map[0]; at < map[1]; at++) tight[isSpaced ? "delete" : "add"](at);
  }
  return tight;
}

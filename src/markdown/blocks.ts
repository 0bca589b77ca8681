import MarkdownIt from "markdown-it";

/** A block of code. Lines count from 0, and `end` is the line after its last. */
export interface CodeBlock {
  readonly start: number;
  readonly end: number;
  readonly isMermaid: boolean;
  readonly content: string;
}

export interface Blocks {
  /** Fenced and indented code. */
  readonly code: readonly CodeBlock[];
  /** The lines on which a block of HTML, such as a comment, starts. */
  readonly standalone: ReadonlySet<number>;
}

/** The blocks of a Markdown text, found as a CommonMark renderer finds them. */
export function blocksOf(markdown: string): Blocks {
  const tokens = new MarkdownIt("commonmark").disable("inline").parse(markdown.replace(/^\ufeff/, ""), {});
  const code: CodeBlock[] = [];
  const standalone = new Set<number>();
  for (const { type, map, info, content } of tokens) {
    if (map && type === "html_block") standalone.add(map[0]);
    if (map && (type === "fence" || type === "code_block")) {
      code.push({ start: map[0], end: map[1], isMermaid: /^\s*mermaid\b/i.test(info), content });
    }
  }
  return { code, standalone };
}

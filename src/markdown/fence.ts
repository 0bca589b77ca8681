/** Mermaid in a code fence. No line of our Mermaid starts with a backtick, tilde or colon, so a graph cannot close the fence. */
export function fenced(mermaid: string, fence = "```"): string {
  return `${fence}${fence === ":::" ? " " : ""}mermaid\n${mermaid}\n${fence}`;
}

/** The inside of a text that is one such fence and no more. Any other text is given back. */
export function unfenced(text: string): string {
  return /^```mermaid\n(.*)\n```\s*$/s.exec(text)?.[1] ?? text;
}

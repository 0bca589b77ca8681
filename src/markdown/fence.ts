/** No line of our Mermaid output starts with a backtick, tilde or colon, so no text in a graph can close this fence. */
export function fenced(mermaid: string, fence = "```"): string {
  return `${fence}${fence === ":::" ? " " : ""}mermaid\n${mermaid}\n${fence}`;
}

/** The inside of a text that is one such fence and no more. Any other text is given back. */
export function unfenced(text: string): string {
  return /^```mermaid\n(.*)\n```\s*$/s.exec(text)?.[1] ?? text;
}

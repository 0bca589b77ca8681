/** No line of our Mermaid output starts with a backtick, so no text in a graph can close this fence. */
export function fenced(mermaid: string): string {
  return `\`\`\`mermaid\n${mermaid}\n\`\`\``;
}

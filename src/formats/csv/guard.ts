/** What a spreadsheet may take for a formula, after any guards that are there already. */
const RISKY = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Text that a spreadsheet shows instead of running it. https://owasp.org/www-community/attacks/CSV_Injection */
export function guarded(text: string): string {
  return RISKY.test(text) ? `'${text}` : text;
}

export function unguarded(text: string): string {
  return text.charCodeAt(0) === 39 && RISKY.test(text) ? text.slice(1) : text;
}

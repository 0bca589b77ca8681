/** What a spreadsheet may take for a formula, after any guards that are there already. */
const RISKY = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Text that a spreadsheet shows instead of running it. https://owasp.org/www-community/attacks/CSV_Injection */
export function guarded(text: string): string {
  return RISKY.test(text) ? `'${text}` : text;
}

export function mayBeGuarded(text: string): boolean {
  return text.charCodeAt(0) === 39;
}

export function unguarded(text: string): string {
  return mayBeGuarded(text) && RISKY.test(text) ? text.slice(1) : text;
}

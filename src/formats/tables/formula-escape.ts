/** What a spreadsheet may take for a formula, after any guards that are there already. */
const LIKE_FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Text that a spreadsheet shows instead of running it. https://owasp.org/www-community/attacks/CSV_Injection */
export function escapeFormula(text: string): string {
  return LIKE_FORMULA.test(text) ? `'${text}` : text;
}

export function mayBeEscaped(text: string): boolean {
  return text.charCodeAt(0) === 39;
}

export function unescapeFormula(text: string): string {
  return mayBeEscaped(text) && LIKE_FORMULA.test(text) ? text.slice(1) : text;
}

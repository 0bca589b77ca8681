// A spreadsheet runs a cell that starts like a formula, unless an apostrophe stands in front of it.
// https://owasp.org/www-community/attacks/CSV_Injection

/** Text that already starts with apostrophes matches too, so that taking one off always gives the original. */
const LIKE_FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const APOSTROPHE = 0x27;

export function escapeFormula(text: string): string {
  return LIKE_FORMULA.test(text) ? `'${text}` : text;
}

export function mayBeEscaped(text: string): boolean {
  return text.charCodeAt(0) === APOSTROPHE;
}

export function unescapeFormula(text: string): string {
  return mayBeEscaped(text) && LIKE_FORMULA.test(text) ? text.slice(1) : text;
}

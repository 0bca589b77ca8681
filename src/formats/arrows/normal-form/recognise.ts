/** The last lines of a file in normal form. No other writer puts the key `artefact` and its value on one line. */
const ENDING = /^ {2}"artefact": \{[^\n]*"form":"drawing"[^\n]*\}\r?\n\}\s*$/;

/** Whether a text is laid out in the normal form, even if a text merge or a person has changed it since. */
export function isLaidOutNormally(text: string): boolean {
  const at = text.lastIndexOf('\n  "artefact": {');
  return at >= 0 && /^\{\r?\n {2}"uuid": /.test(text) && ENDING.test(text.slice(at + 1));
}

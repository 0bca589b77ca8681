const NOT_IN_XML = /[^\t\n\r\x20-\ufffd]/g;
const REFERENCES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

/** Text without the lines that a pretty-printer puts around it. */
export function unpadded(text: string): string {
  return text.startsWith("\n") ? text.trim() : text;
}

/** The nearest text that XML 1.0 can hold, and that is not taken for padded. */
export function nearestInXml(text: string): string {
  return /^\n|[^\t\n\r\x20-\ufffd]/.test(text) ? unpadded(text.replace(NOT_IN_XML, "\ufffd")) : text;
}

export function inAttribute(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => REFERENCES[character]);
}

export function inElement(text: string): string {
  return /[&<>\n\r]/.test(text) ? text.replace(/[&<>\n\r]/g, (character) => REFERENCES[character]) : text;
}

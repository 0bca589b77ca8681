import { unicodeEscape } from "../model/results/messages.js";

/** Text for an element or a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON for a script element, which `</script` would end and `<!--` would keep from ending. */
export function escapeJson(data: unknown): string {
  return JSON.stringify(data).replace(/</g, unicodeEscape);
}

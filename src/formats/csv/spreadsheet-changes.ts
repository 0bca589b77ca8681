import { firstFew, quote } from "../../model/results/messages.js";
import type { WarningOptions } from "../../model/results/warnings.js";
import { hint, withMessage, worded } from "../../model/results/wording.js";
import type { Artefact, PropertyValue, ValueType } from "../../model/types.js";
import { typeAt } from "../../model/values/values.js";
import { DECIMAL } from "../foreign/values.js";
import { escapeFormula } from "../tables/formula-escape.js";
import { cellText, fitsSpreadsheet } from "../tables/write.js";

const MONTH =
  "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";

/** Text that Excel or LibreOffice takes for something else, and saves in a spelling of its own. */
const CONVERTED = new RegExp(
  `^(?:${[
    "true|false",
    String.raw`\d{1,3}(?:,\d{3})+(?:\.\d+)?`,
    String.raw`[$£€] ?[\d.,]+|[\d.,]+ ?[%€]|\([\d.,]+\)`,
    String.raw`\d{1,2}[/-]\d{1,2}(?:[/-]\d{2,4})?|\d{4}/\d{1,2}/\d{1,2}|\d{4}-\d{1,2}(?:-\d{1,2}(?:[T ][\d:.]+)?)?`,
    String.raw`\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?`,
    String.raw`${MONTH}[ -]?\d{1,4}|\d{1,2}[ -]?${MONTH}(?:[ -]\d{2,4})?`,
  ].join("|")})$`,
  "i",
);

/** Warns of the values that would not survive being opened and saved in a spreadsheet, which no quotes prevent. */
export function warnOfSpreadsheetChanges({ graph }: Artefact, { onWarning }: WarningOptions): void {
  if (!onWarning) return;
  const examples = new Map<string, string>();
  const note = (key: string, text: string) => examples.set(key, `${quote(text)} under ${quote(key)}`);
  for (const items of [graph.nodes, graph.relationships]) {
    for (const item of items) {
      for (const key in item.properties) {
        const [value, type] = [item.properties[key], typeAt(item, key)];
        if (!examples.has(key) && isChanged(value, type)) note(key, cellText(value, type));
      }
      const names = "type" in item ? [item.type] : item.labels.length === 1 ? item.labels : [];
      if (names.some(isTextChanged)) note("type" in item ? "type" : "labels", names[0]);
      const caption = item.appearance?.caption;
      if (caption && isTextChanged(caption)) note(":CAPTION", caption);
    }
  }
  if (examples.size === 0) return;
  const workbook = hint("(toXlsx)", "(-o name.xlsx)");
  const message = worded`A spreadsheet that opens and saves these tables would change ${firstFew([...examples.values()])}. A workbook keeps them ${workbook}.`;
  onWarning(withMessage({ code: "spreadsheet_changes" }, message));
}

function isChanged(value: PropertyValue, type: ValueType | undefined): boolean {
  if (typeof value === "object") return value.length === 1 && isChanged(value[0], type);
  if (typeof value === "number") return !fitsSpreadsheet(value);
  // An integer is text only where it is too long for a number.
  return typeof value === "string" && (type === "integer" || (type === undefined && isTextChanged(value)));
}

function isTextChanged(text: string): boolean {
  if (text === "") return true;
  if (text.length > 40 || escapeFormula(text) !== text) return false;
  const bare = text.trim();
  if (DECIMAL.test(bare)) return String(Number(bare)) !== text || !fitsSpreadsheet(Number(bare));
  return CONVERTED.test(bare) && text !== "TRUE" && text !== "FALSE";
}

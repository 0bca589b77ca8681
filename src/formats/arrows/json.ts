import { quote } from "../../model/messages.js";
import { errorAt } from "../text.js";

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const STRING_RUN = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const [offset, wanted] = findFault(text);
    const found =
      offset < text.length ? quote(text.slice(offset, offset + 12).split(/(?<=.)\s/s)[0]) : "the end";
    throw errorAt("arrows", text, offset, `broken JSON: expected ${wanted}, found ${found}`);
  }
}

/** Where text stops being JSON, and what should stand there. Engines differ in whether they say. */
function findFault(text: string): [offset: number, wanted: string] {
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const matched = pattern.test(text);
    if (matched) at = pattern.lastIndex;
    return matched;
  };
  const takeMark = (mark: string) => {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  };
  const takeRestOfString = () => {
    do take(STRING_RUN);
    while (take(ESCAPE));
    return text[at] === '"' && takeMark('"');
  };
  const stringEnd = "a closing quote (within a string, write \\\\ for a backslash and \\n for a line break)";

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === "}") {
      if (!takeMark('"')) return [at, "a key in double quotes"];
      if (!takeRestOfString()) return [at, stringEnd];
      if (!takeMark(":")) return [at, '":"'];
    }
    const closer = takeMark("{") ? "}" : takeMark("[") ? "]" : undefined;
    if (closer && !takeMark(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && takeMark('"')) {
      if (!takeRestOfString()) return [at, stringEnd];
    } else if (!closer && !take(LITERAL)) return [at, "a value"];
    while (closers.length > 0 && takeMark(closers[closers.length - 1])) closers.pop();
    take(SPACE);
    if (closers.length === 0) return [at, "nothing more"];
    if (!takeMark(",")) return [at, `"," or "${closers.at(-1)}"`];
  }
}

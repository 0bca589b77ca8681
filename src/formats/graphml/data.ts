import type { XmlElement } from "@rgrove/parse-xml";
import { LIMITS } from "../../model/limits.js";
import { quote } from "../../model/results/messages.js";
import type { PropertyValue } from "../../model/types.js";
import { FreeKeys } from "../../model/values/properties.js";
import { Typed } from "../../model/values/typed.js";
import type { Attributes, ValueHints } from "../foreign/attributes-in.js";
import { hintsIn } from "../foreign/attributes-in.js";
import { EMBEDDED_KEY } from "../foreign/attributes-out.js";
import type { ParsedGraph } from "../foreign/parsed-graph.js";
import { rememberingLast } from "../foreign/remembering-last.js";
import { parseJsonList, parseValue } from "../foreign/values.js";
import { fromDrawn } from "../value-text.js";
import type { GraphmlDocument } from "./document.js";
import { unpadded } from "./escape.js";
import { restoreBlanks } from "./gephi.js";
import type { Key } from "./keys.js";
import { Keys } from "./keys.js";
import { childrenOf, descendantsOf, hasChildren, isElement, nameOf, ownText } from "./xml.js";
import type { Graphics } from "./yed.js";
import { readGraphics } from "./yed.js";

/** What one `data` element holds. */
export interface Datum {
  readonly id: string;
  readonly text: string;
}

/** Reads `data` elements as the file's keys declare them. */
export class DataReader {
  readonly keys = new Keys();
  readonly isYed: boolean;
  private readonly hintsIn = rememberingLast(hintsIn);

  constructor(
    private readonly document: GraphmlDocument,
    private readonly parsed: ParsedGraph,
  ) {
    const { root } = document;
    this.isYed = Object.values(root.attributes).some((value) => value.includes("yworks.com"));
    for (const child of childrenOf(root)) if (nameOf(child) === "key") this.declare(child);
  }

  /** Reads the attributes of an element, whose `owner` is `node`, `edge` or the like. */
  of(element: XmlElement, owner: string): { attributes: Attributes; hints: ValueHints; graphics: Graphics } {
    const { data, graphics } = this.in(element);
    const { attributes, hints } = this.typed(data, owner, element.attributes.id);
    return { attributes, hints, graphics };
  }

  /** Collects the texts and graphics in an element, without giving them types. */
  in(element: XmlElement): { data: Datum[]; graphics: Graphics } {
    const data: Datum[] = [];
    const graphics: Graphics = { texts: [] };
    for (const child of element.children) {
      if (!isElement(child)) continue;
      const tag = nameOf(child);
      if (tag !== "data" && tag !== "desc") continue;
      if (hasChildren(child) && readGraphics(child, graphics)) continue;
      data.push({ id: tag === "desc" ? "description" : (child.attributes.key ?? ""), text: textOf(child) });
    }
    return { data, graphics };
  }

  /** Gives texts their names and types, and adds the defaults. `place` names the element in warnings. */
  typed(data: readonly Datum[], owner: string, place = owner): { attributes: Attributes; hints: ValueHints } {
    const attributes: Attributes = new Map();
    const freeKeys = new FreeKeys((name) => attributes.has(name));
    const embedded = data.find(({ id }) => this.keys.find(id, owner, attributes).name === EMBEDDED_KEY);
    const hints = embedded ? this.hintsIn(embedded.text) : {};
    for (const { id, text } of data) {
      const key = this.keys.find(id, owner, attributes);
      const kind = hints.kinds?.get(key.name);
      // TinkerPop declares one type for all values of a key, so a kind in the embedded metadata wins over it.
      const value = kind !== undefined && fromDrawn(text, kind) ? text : this.value(text, key, place);
      if (value !== undefined) attributes.set(freeKeys.like(key.name), value);
    }
    if (this.keys.isFromGephi) restoreBlanks(attributes, hints);
    for (const [name, value] of this.keys.defaultsOf(owner))
      if (!attributes.has(name)) attributes.set(name, value);
    return { attributes, hints };
  }

  private declare(element: XmlElement): void {
    const { id, for: owner = "all" } = element.attributes;
    if (id === undefined) this.document.fail(element, "a <key> has no id");
    const key = this.keys.declare(element.attributes);
    const fallback = childrenOf(element).find((child) => nameOf(child) === "default");
    if (!fallback || hasChildren(fallback)) return;
    const value = this.value(textOf(fallback), key, "the default");
    if (value === undefined) return;
    for (const each of owner === "all" ? ["node", "edge"] : [owner]) {
      if (this.keys.defaultsOf(each).set(key.name, value).size > LIMITS.defaults)
        this.document.fail(element, `more keys have a default than the limit of ${LIMITS.defaults}`);
    }
  }

  private value(text: string, { name, kind, isList }: Key, place: string): PropertyValue | Typed | undefined {
    // yEd writes an empty element for each value that is not set.
    if (text.trim() === "" && (this.isYed || (kind ?? "text") !== "text")) return undefined;
    if (kind === undefined) return text;
    const value = isList ? parseJsonList(text, kind) : parseValue(text, kind);
    if (!value) this.parsed.warnings.add("kind_changed", `${quote(name)} of ${quote(place)}`);
    return value ?? new Typed(text);
  }
}

function textOf(element: XmlElement): string {
  const whole = hasChildren(element)
    ? descendantsOf(element).map(ownText).join(" ").replace(/\s+/g, " ").trim()
    : ownText(element);
  const trimmed = unpadded(whole);
  return trimmed !== whole && element.attributes["xml:space"] === "preserve" ? whole : trimmed;
}

import { memoise } from "../../model/collections.js";
import type { GraphNode, PropertyValue, Relationship, ValueType } from "../../model/types.js";
import { EMBEDDED_KEY, Flattener } from "../foreign/attributes-out.js";
import { asDrawn } from "../value-text.js";
import { inElement, nearestInXml } from "./escape.js";
import { GEPHI_VISUALS, isBlank, survivesAsWeight } from "./gephi.js";
import type { KeyDeclarations, Owner } from "./key-declarations.js";

const RESERVED = { node: /^(?:labels|label[VE])$/i, relationship: /^(?:key|label[VE])$/i };

/** Writes the `data` elements of the graph, of nodes or of edges. It declares each key when it is first used. */
export class DataWriter {
  private readonly flattener: Flattener;
  /** The start tag for a type and a name. */
  private readonly startTag: (type: string) => (name: string) => string;
  private written = "";

  /** `recordKinds` names the attributes whose kinds must go in the embedded metadata. */
  constructor(
    private readonly owner: Owner,
    keys: KeyDeclarations,
    recordKinds: ReadonlySet<string>,
  ) {
    this.startTag = memoise((type: string) =>
      memoise((name: string) => flat('<data key="', keys.declare(owner, name, type), '">')),
    );
    const isNative = (value: PropertyValue, type: ValueType | undefined, name: string) =>
      typeof value !== "object" &&
      (type === undefined || type === "float" || type === "integer") &&
      !recordKinds.has(name) &&
      !isBlank(value);
    this.flattener = new Flattener({ isReserved, isNative, nearest: nearestInXml }, (json) =>
      this.flatText(EMBEDDED_KEY, json),
    );
  }

  /** The element for a text that XML can hold. */
  text(name: string, text: string): string {
    return `${this.startTag("string")(name)}${inElement(text)}</data>`;
  }

  /** Gives a writer for an attribute whose texts recur, such as a type. It takes any text. */
  repeatedText(name: string): (text: string) => string {
    const nearest = memoise(nearestInXml);
    const element = memoise((text: string) => this.flatText(name, text));
    return (text) => element(this.flattener.text(name, text, nearest(text)));
  }

  /** The elements for an item's properties and its embedded metadata. Call it last for each item. */
  values(item: GraphNode | Relationship, isUndirected = false): string {
    this.written = "";
    this.flattener.properties(item, this.writeValue);
    return this.written + this.flattener.finish(item, isUndirected);
  }

  private readonly writeValue = (name: string, value: PropertyValue, type: ValueType | undefined): void => {
    const text = asDrawn(value, type);
    this.written += `${this.startTag(attributeType(value, type))(name)}${this.content(name, value, text)}</data>`;
    const isChangedByGephi =
      this.owner === "edge" && name === "weight" ? !survivesAsWeight(value) : isBlank(value);
    if (isChangedByGephi) this.flattener.keepExact(name, text);
  };

  private content(name: string, value: PropertyValue, text: string): string {
    if (typeof value === "number" || typeof value === "boolean") return text;
    // networkx 2 drops an empty element, which an empty list would be.
    const nearest = typeof value === "object" ? nearestInXml(text) || " " : undefined;
    return inElement(this.flattener.text(name, text, nearest));
  }

  private flatText(name: string, text: string): string {
    return flat(this.startTag("string")(name), inElement(text), "</data>");
  }
}

/** Joins a text that will be used many times. V8 keeps a concatenation in pieces, and would walk them at each use. */
function flat(...pieces: string[]): string {
  return pieces.join("");
}

/** Unlike the rest of Gephi's attributes, `weight` means the same to everyone, so it keeps its name. */
function isReserved(key: string, on: "node" | "relationship"): boolean {
  return key !== "weight" && (RESERVED[on].test(key) || GEPHI_VISUALS[on].test(key));
}

function attributeType(value: PropertyValue, type: ValueType | undefined): string {
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "number") return type === undefined && Number.isSafeInteger(value) ? "long" : "double";
  return type === "integer" && typeof value === "string" ? "long" : "string";
}

import { FreeKeys } from "../../model/values/properties.js";
import { inAttribute } from "./escape.js";

/** What a key is for. */
export type Owner = "graph" | "node" | "edge";

/** What an XML name token cannot hold. https://www.w3.org/TR/xml/#NT-NameChar */
const NOT_IN_NAME = /[^\w.\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u037d\u037f-\u1fff\u3001-\ud7ff-]/g;
/** The columns that Gephi has of its own. */
const BUILT_IN = { node: /^(?:id|timeset)$/i, edge: /^(?:id|timeset|source|target|type|kind)$/i };

/**
 * The `key` elements of a file that is being written.
 *
 * TinkerPop finds an edge's type by the id `labelE`, and Gephi heads its columns with ids, so a
 * key's id is its name wherever that is valid and free. Gephi compares ids in any case.
 */
export class KeyDeclarations {
  readonly lines: string[] = [];
  /** The names that one owner has with several types. */
  readonly mixedNames = new Set<string>();
  private readonly names = { graph: new Set<string>(), node: new Set<string>(), edge: new Set<string>() };
  private readonly taken = new Set<string>();
  private readonly numbered = new FreeKeys((id) => this.taken.has(id.toLowerCase()));

  /** Declares a new key, and gives its id. */
  declare(owner: Owner, name: string, type: string): string {
    const id = this.numbered.like(this.bestId(owner, name, type));
    this.taken.add(id.toLowerCase());
    (this.names[owner].has(name) ? this.mixedNames : this.names[owner]).add(name);
    this.lines.push(
      `  <key id="${id}" for="${owner}" attr.name="${inAttribute(name)}" attr.type="${type}"/>`,
    );
    return id;
  }

  private bestId(owner: Owner, name: string, type: string): string {
    if (owner === "edge" && name === "label") return "labelE";
    const own = name.replace(NOT_IN_NAME, "_");
    const choices = owner === "graph" || BUILT_IN[owner].test(own) ? [] : [own];
    choices.push(`${owner}.${own}`);
    return choices.find((id) => !this.taken.has(id.toLowerCase())) ?? `${owner}.${own}.${type}`;
  }
}

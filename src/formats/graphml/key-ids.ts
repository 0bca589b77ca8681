import { FreeKeys } from "../../model/values/properties.js";

export type Owner = "graph" | "node" | "edge";

/** What an XML name token cannot hold. https://www.w3.org/TR/xml/#NT-NameChar */
const NOT_IN_NAME = /[^\w.\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u037d\u037f-\u1fff\u3001-\ud7ff-]/g;
/** The columns that Gephi has of its own. */
const BUILT_IN = { node: /^(?:id|timeset)$/i, edge: /^(?:id|timeset|source|target|type|kind)$/i };

/**
 * Gives keys their ids. TinkerPop finds an edge's type by the id `labelE`, and Gephi heads its columns with ids, so a
 * key's id is its name wherever that is valid and free. Gephi compares ids in any case.
 */
export class KeyIds {
  private readonly taken = new Set<string>();
  private readonly numbered = new FreeKeys((id) => this.taken.has(id.toLowerCase()));

  take(owner: Owner, name: string, type: string): string {
    const id = this.numbered.like(this.best(owner, name, type));
    this.taken.add(id.toLowerCase());
    return id;
  }

  private best(owner: Owner, name: string, type: string): string {
    if (owner === "edge" && name === "label") return "labelE";
    const own = name.replace(NOT_IN_NAME, "_");
    const choices = owner === "graph" || BUILT_IN[owner].test(own) ? [] : [own];
    choices.push(`${owner}.${own}`);
    return choices.find((id) => !this.taken.has(id.toLowerCase())) ?? `${owner}.${own}.${type}`;
  }
}

import type { PropertyValue } from "../../model/types.js";
import type { Typed } from "../../model/values/typed.js";

export interface Key {
  readonly name: string;
  readonly kind: string | undefined;
  readonly isList: boolean;
}

const KINDS = new Map(
  Object.entries({
    int: "integer",
    integer: "integer",
    long: "integer",
    float: "float",
    double: "float",
    boolean: "boolean",
    string: "text",
  }),
);
const TINKERPOP_LABELS = ["labelV", "labelE"];

/** The keys that a file declares. */
export class Keys {
  /** By id and owner, since some tools give a node's key and an edge's the same id. */
  private readonly byId = new Map<string, Map<string, Key>>();
  /** TinkerPop declares the id of its label a second time where nodes and edges both have a property `label`. */
  private readonly shadowed = new Map<string, Key>();
  private readonly defaults = new Map<string, Map<string, PropertyValue | Typed>>();

  declare(attributes: Readonly<Record<string, string>>): Key {
    const { id, for: owner = "all", "attr.name": name, "attr.type": type, "attr.list": list } = attributes;
    const key = {
      name: name ?? id,
      kind: KINDS.get((list ?? type)?.toLowerCase()),
      isList: list !== undefined,
    };
    const byOwner = this.byId.get(id) ?? new Map<string, Key>();
    const earlier = byOwner.get(owner);
    if (earlier?.name === id && key.name !== id && TINKERPOP_LABELS.includes(id))
      this.shadowed.set(id, earlier);
    this.byId.set(id, byOwner.set(owner, key));
    return key;
  }

  /** The key of a `data` element. `seen` has the names of those before it. */
  find(id: string, owner: string, seen: ReadonlyMap<string, unknown>): Key {
    const shadowed = this.shadowed.get(id);
    if (shadowed && !seen.has(id)) return shadowed;
    const declared = this.byId.get(id);
    return (
      declared?.get(owner) ?? declared?.values().next().value ?? { name: id, kind: undefined, isList: false }
    );
  }

  defaultsOf(owner: string): Map<string, PropertyValue | Typed> {
    if (!this.defaults.has(owner)) this.defaults.set(owner, new Map());
    return this.defaults.get(owner) as Map<string, PropertyValue | Typed>;
  }

  /** Whether `labelE` is TinkerPop's label of an edge, and no property that happens to have that name. */
  get hasEdgeLabel(): boolean {
    return this.shadowed.has("labelE") || this.byId.get("labelE")?.get("edge")?.name === "labelE";
  }

  /** Gephi declares this key in every file. */
  get isFromGephi(): boolean {
    return this.byId.get("edgelabel")?.get("edge")?.name === "Edge Label";
  }
}

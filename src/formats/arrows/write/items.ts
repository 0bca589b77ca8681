import { UNTYPED } from "../../../model/artefact.js";
import { memoise } from "../../../model/collections.js";
import type {
  Appearance,
  GraphNode,
  Position,
  Properties,
  PropertyValue,
  Relationship,
  ValueType,
} from "../../../model/types.js";
import { getOwn, isEmpty, isRecord, NO_PROPERTIES, setOwn } from "../../../model/values/properties.js";
import { itemsOf } from "../../../model/values/typed.js";
import type { Values } from "../../../model/values/values.js";
import { typeAt } from "../../../model/values/values.js";
import { appendKind, asDrawn, inferred, kindOf } from "../../value-text.js";
import type { Form, Rider, RidingDetails } from "../form.js";

const NO_STYLE = {};

export type Written = Record<string, unknown>;

/** What a file that is being rewritten needs of one node, beyond its form. */
export interface NodeWishes {
  readonly isStamped: boolean;
  readonly nameMayBeCaption: boolean;
  readonly details?: RidingDetails;
}

/** The text of some kinds, its last entry, and the text that was last made from it. */
interface Kinds {
  readonly text: string;
  readonly key?: string;
  readonly kind?: string;
  next?: Kinds;
}

/** Writes nodes and relationships in one form. */
export class ItemWriter {
  /** For nodes that have the base label among their own: its position there, by uuid. */
  readonly ownBaseLabel: Record<string, number> = {};
  private readonly shownLabels: (labels: readonly string[]) => readonly string[];
  private readonly isDrawing: boolean;
  private readonly noKinds: Kinds = { text: "" };

  constructor(
    private readonly form: Form,
    private readonly baseLabel: string | null,
    /** Whether the file has format 2, and so may have riders. */
    private readonly mayRide: boolean,
  ) {
    this.isDrawing = form.kind === "drawing";
    this.shownLabels =
      baseLabel === null || !form.showsBaseLabel
        ? (labels) => labels
        : memoise((labels) => [...labels.filter((label) => label !== baseLabel), baseLabel]);
  }

  node(node: GraphNode, position: Position, wishes: NodeWishes): Written {
    const { id, uuid, appearance } = node;
    const labels = this.shownLabels(node.labels);
    if (labels !== node.labels && labels.length === node.labels.length) {
      this.ownBaseLabel[uuid] = node.labels.indexOf(this.baseLabel as string);
    }
    const rider: Rider = this.isDrawing && wishes.isStamped ? { uuid } : {};
    const name = this.isDrawing ? this.nameAsCaption(node, rider, wishes) : undefined;
    const shown = this.properties(node, rider, name !== undefined);
    const properties = this.form.kind === "data" && wishes.isStamped ? { ...shown, uuid } : shown;
    if (this.isDrawing && appearance?.extra) rider.appearance = { extra: appearance.extra };
    if (wishes.details) rider.details = wishes.details;
    const beside = appearance?.extra?.position;
    const written = {
      id,
      position: isRecord(beside) ? { ...position, ...beside, ...position } : position,
      caption: name ?? appearance?.caption ?? "",
      labels,
      properties,
      style: this.style(appearance, rider),
    };
    return withRest(written, appearance);
  }

  relationship(relationship: Relationship): Written {
    const { id, type, fromId, toId, appearance } = relationship;
    const rider: Rider = {};
    const properties = this.properties(relationship, rider, false);
    if (this.isDrawing && (appearance?.caption || appearance?.extra)) {
      rider.appearance = { caption: appearance.caption, extra: appearance.extra };
    }
    const style = this.style(appearance, rider);
    return withRest({ id, type: type === UNTYPED ? "" : type, fromId, toId, properties, style }, appearance);
  }

  /** The name, where the caption is to stand for it. The rider notes what else the caption is. */
  private nameAsCaption(node: GraphNode, rider: Rider, wishes: NodeWishes): string | undefined {
    const caption = node.appearance?.caption;
    const value = getOwn(node.properties, "name");
    const name = value === undefined ? undefined : asDrawn(value, typeAt(node, "name"));
    if (caption !== undefined && caption === name) {
      rider.caption = wishes.nameMayBeCaption || this.form.captionsAreNames ? "both" : "own";
    } else if (caption !== undefined || name === "" || !wishes.nameMayBeCaption) rider.caption = "own";
    if (rider.caption === "own" || !wishes.nameMayBeCaption || name === undefined) return undefined;
    let at = 0;
    for (const key in node.properties) {
      if (key === "name") break;
      rider.nameAt = ++at;
    }
    return name;
  }

  private properties(values: Values, rider: Rider, withoutName: boolean): Properties {
    const { properties } = values;
    if (!this.mayRide || properties === NO_PROPERTIES) return properties;
    const shown: Record<string, string> = {};
    let kinds = this.noKinds;
    for (const key in properties) {
      const value = properties[key];
      const type = typeAt(values, key);
      if (this.needsKind(value, type)) kinds = this.withKind(kinds, key, kindOf(value, type));
      if (this.isDrawing && !(withoutName && key === "name")) setOwn(shown, key, asDrawn(value, type));
    }
    if (kinds !== this.noKinds) rider.kinds = kinds.text;
    return this.isDrawing ? shown : properties;
  }

  /** Most items have the same kinds, so the text is seldom built. */
  private withKind(kinds: Kinds, key: string, kind: string): Kinds {
    if (kinds.next?.key === key && kinds.next.kind === kind) return kinds.next;
    kinds.next = { key, kind, text: appendKind(kinds.text, key, kind) };
    return kinds.next;
  }

  private needsKind(value: PropertyValue, type: ValueType | undefined): boolean {
    if (type !== undefined) return true;
    if (this.isDrawing) return typeof value !== "string" || inferred(value) !== undefined;
    // JSON spells a float of up to 21 digits as it would an integer.
    return itemsOf(value).some(
      (item) => typeof item === "number" && Math.abs(item) > Number.MAX_SAFE_INTEGER,
    );
  }

  private style(appearance: Appearance | undefined, rider: Rider): object {
    const style = appearance?.style;
    if (this.mayRide && style && Object.hasOwn(style, "artefact")) {
      rider.appearance = { ...rider.appearance, style: { artefact: style.artefact } };
    }
    if (isEmpty(rider)) return style ?? NO_STYLE;
    return style ? { ...style, artefact: rider } : { artefact: rider };
  }
}

/** Adds what else was drawn after the usual fields, which it cannot replace. */
export function withRest(drawn: Written, appearance: Appearance | undefined): Written {
  return appearance ? { ...drawn, ...appearance.extra, caption: appearance.caption, ...drawn } : drawn;
}

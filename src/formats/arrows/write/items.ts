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
import type { EmbeddedDetails, EmbeddedMetadata } from "../embedded.js";
import type { Form } from "../form.js";

const NO_STYLE = {};

/** An object on its way to `JSON.stringify`, which leaves out the fields that are undefined. */
export type OutputObject = Record<string, unknown>;

/** How one node is to be written, beyond what the file's form says. */
export interface NodeOptions {
  readonly isStamped: boolean;
  readonly nameMayBeCaption: boolean;
  /** The copy of the details that this node is to hold, if it is a details node. */
  readonly details?: EmbeddedDetails;
}

/** The text of some kinds, its last entry, and the text that was last made from it. */
interface KindsText {
  readonly text: string;
  readonly key?: string;
  readonly kind?: string;
  next?: KindsText;
}

/** Writes nodes and relationships in one form. */
export class ItemWriter {
  /** For nodes that have the base label among their own: its position there, by uuid. */
  readonly ownBaseLabel: Record<string, number> = {};
  private readonly shownLabels: (labels: readonly string[]) => readonly string[];
  private readonly isDrawing: boolean;
  private readonly noKinds: KindsText = { text: "" };

  constructor(
    private readonly form: Form,
    private readonly baseLabel: string | null,
    /** Whether the file has format 2, and so may have embedded metadata. */
    private readonly mayEmbed: boolean,
  ) {
    this.isDrawing = form.kind === "drawing";
    this.shownLabels =
      baseLabel === null || !form.showsBaseLabel
        ? (labels) => labels
        : memoise((labels) => [...labels.filter((label) => label !== baseLabel), baseLabel]);
  }

  node(node: GraphNode, position: Position, options: NodeOptions): OutputObject {
    const { id, uuid, appearance } = node;
    const labels = this.shownLabels(node.labels);
    const hasBaseLabelAsOwn = labels !== node.labels && labels.length === node.labels.length;
    if (hasBaseLabelAsOwn) this.ownBaseLabel[uuid] = node.labels.indexOf(this.baseLabel as string);
    const embedded: EmbeddedMetadata = this.isDrawing && options.isStamped ? { uuid } : {};
    const name = this.isDrawing ? this.nameAsCaption(node, embedded, options) : undefined;
    const shown = this.properties(node, embedded, name !== undefined);
    const properties = this.form.kind === "data" && options.isStamped ? { ...shown, uuid } : shown;
    if (this.isDrawing && appearance?.extra) embedded.appearance = { extra: appearance.extra };
    if (options.details) embedded.details = options.details;
    const inPosition = appearance?.extra?.position;
    const written = {
      id,
      position: isRecord(inPosition) ? { ...position, ...inPosition, ...position } : position,
      caption: name ?? appearance?.caption ?? "",
      labels,
      properties,
      style: this.style(appearance, embedded),
    };
    return withExtraFields(written, appearance);
  }

  relationship(relationship: Relationship): OutputObject {
    const { id, type, fromId, toId, appearance } = relationship;
    const embedded: EmbeddedMetadata = {};
    const properties = this.properties(relationship, embedded, false);
    if (this.isDrawing && (appearance?.caption || appearance?.extra)) {
      embedded.appearance = { caption: appearance.caption, extra: appearance.extra };
    }
    const style = this.style(appearance, embedded);
    return withExtraFields(
      { id, type: type === UNTYPED ? "" : type, fromId, toId, properties, style },
      appearance,
    );
  }

  /** The node's name, if its caption is to stand for that. Any other role of the caption is noted in `embedded`. */
  private nameAsCaption(
    node: GraphNode,
    embedded: EmbeddedMetadata,
    options: NodeOptions,
  ): string | undefined {
    const value = getOwn(node.properties, "name");
    const name = value === undefined ? undefined : asDrawn(value, typeAt(node, "name"));
    const role = this.captionRole(node.appearance?.caption, name, options);
    if (role) embedded.caption = role;
    if (role === "own" || !options.nameMayBeCaption || name === undefined) return undefined;
    let at = 0;
    for (const key in node.properties) {
      if (key === "name") break;
      embedded.nameAt = ++at;
    }
    return name;
  }

  private captionRole(
    caption: string | undefined,
    name: string | undefined,
    { nameMayBeCaption }: NodeOptions,
  ): EmbeddedMetadata["caption"] {
    if (caption === undefined) return nameMayBeCaption && name !== "" ? undefined : "own";
    return caption === name && (nameMayBeCaption || this.form.captionsAreNames) ? "both" : "own";
  }

  /** The properties as the file shows them. The kinds that this hides are noted in `embedded`. */
  private properties(values: Values, embedded: EmbeddedMetadata, withoutName: boolean): Properties {
    const { properties } = values;
    if (!this.mayEmbed || properties === NO_PROPERTIES) return properties;
    const shown: Record<string, string> = {};
    let kinds = this.noKinds;
    for (const key in properties) {
      const value = properties[key];
      const type = typeAt(values, key);
      if (this.needsKind(value, type)) kinds = this.withKind(kinds, key, kindOf(value, type));
      if (this.isDrawing && !(withoutName && key === "name")) setOwn(shown, key, asDrawn(value, type));
    }
    if (kinds !== this.noKinds) embedded.kinds = kinds.text;
    return this.isDrawing ? shown : properties;
  }

  /** Most items have the same kinds, so the text is seldom built. */
  private withKind(kinds: KindsText, key: string, kind: string): KindsText {
    if (kinds.next?.key === key && kinds.next.kind === kind) return kinds.next;
    kinds.next = { key, kind, text: appendKind(kinds.text, key, kind) };
    return kinds.next;
  }

  /** Whether a reader could not tell a value's kind from how it is written. */
  private needsKind(value: PropertyValue, type: ValueType | undefined): boolean {
    if (type !== undefined) return true;
    if (this.isDrawing) return typeof value !== "string" || inferred(value) !== undefined;
    // JSON spells a float of up to 21 digits as it would an integer.
    return itemsOf(value).some(
      (item) => typeof item === "number" && Math.abs(item) > Number.MAX_SAFE_INTEGER,
    );
  }

  private style(appearance: Appearance | undefined, embedded: EmbeddedMetadata): object {
    const style = appearance?.style;
    // A setting of someone else's that happens to be called `artefact` moves inside ours.
    if (this.mayEmbed && style && Object.hasOwn(style, "artefact")) {
      embedded.appearance = { ...embedded.appearance, style: { artefact: style.artefact } };
    }
    if (isEmpty(embedded)) return style ?? NO_STYLE;
    return style ? { ...style, artefact: embedded } : { artefact: embedded };
  }
}

/** Adds a caption and the fields of other tools. They come after the usual fields, and cannot replace one. */
export function withExtraFields(usual: OutputObject, appearance: Appearance | undefined): OutputObject {
  return appearance ? { ...usual, ...appearance.extra, caption: appearance.caption, ...usual } : usual;
}

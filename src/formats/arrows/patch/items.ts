import { simplePositions } from "../../../drawing/layout.js";
import { graphOf } from "../../../model/artefact.js";
import type { Artefact, GraphNode, Relationship } from "../../../model/types.js";
import { getOwn, isEmpty, isRecord, sameJson, setOwn } from "../../../model/values/properties.js";
import { sameAt, sameValues } from "../../../model/values/values.js";
import { Respelled, Successor } from "../../json-patch.js";
import { embeddedIn } from "../embedded.js";
import type { ArrowsFile } from "../file.js";
import { nameMayBeCaption } from "../file.js";
import type { Form } from "../form.js";
import type { RawObject } from "../read/document.js";
import { chooseDetailsNodes, detailsToEmbed } from "../write/details.js";
import type { ItemWriter, NodeOptions, OutputObject } from "../write/items.js";

/** A file that is not in normal form, and what it is to hold next. */
export interface FileChange {
  readonly file: ArrowsFile;
  /** The file's parsed JSON, without any wrapper. */
  readonly raw: RawObject;
  readonly next: Artefact;
  readonly form: Form;
  /** Whether nodes whose uuids were only derived are to be stamped too. */
  readonly stampAll: boolean;
}

type Item = GraphNode | Relationship;

/** An item that the file has already: as it was read, as its JSON has it, and its index in that JSON's list. */
interface Existing<T extends Item> {
  readonly item: T;
  readonly raw: RawObject;
  readonly at: number;
}

const NO_POSITION = { x: 0, y: 0 };

/** Makes a file's new lists of nodes and relationships, in which each item keeps the fields that need no change. */
export class ItemPatcher {
  constructor(
    private readonly change: FileChange,
    private readonly writer: ItemWriter,
    /** Whether values must be written again although they did not change, because the form or format did. */
    private readonly rewritesAll: boolean,
  ) {}

  nodes(): unknown[] {
    const { file, next, form } = this.change;
    const rawNodes = this.change.raw.nodes as RawObject[];
    const indexes = new Map(rawNodes.map(({ id }, at) => [String(id), at]));
    const existing = new Map(
      file.artefact.graph.nodes.map((item) => {
        const at = indexes.get(item.id) ?? -1;
        return [item.id, { item, at, raw: rawNodes[at] }];
      }),
    );
    const details = detailsToEmbed(next, form);
    const detailsNodes = this.detailsNodes(existing);
    const positions = simplePositions(graphOf(next));

    const nodes = next.graph.nodes.map((node, i) => {
      const old = existing.get(node.id);
      const options = {
        isStamped: this.isStamped(node),
        nameMayBeCaption: nameMayBeCaption(file, old?.item, form),
        details: detailsNodes.has(node.uuid) ? details : undefined,
      };
      const written = this.writer.node(node, old ? (node.position ?? NO_POSITION) : positions[i], options);
      return old?.raw ? new Successor(old.at, this.patchedNode(old, node, written, options)) : written;
    });
    // The blank nodes that the reader left out stay in the picture, in front as they were, unless their ids are needed.
    const neededIds = new Set(file.blankNodes > 0 ? next.graph.nodes.map(({ id }) => id) : []);
    const blanks = [...indexes].filter(([id]) => !existing.has(id) && !neededIds.has(id));
    return [...blanks.map(([, at]) => new Successor(at, rawNodes[at])), ...nodes];
  }

  relationships(): unknown[] {
    const { file, raw, next } = this.change;
    const rawRelationships = (raw.relationships ?? []) as RawObject[];
    const existing = new Map(
      file.artefact.graph.relationships.map((item, at) => [item.id, { item, at, raw: rawRelationships[at] }]),
    );
    return next.graph.relationships.map((relationship) => {
      const old = existing.get(relationship.id);
      const written = this.writer.relationship(relationship);
      if (!old) return written;
      const fields = this.isUnchanged(old, relationship)
        ? { ...old.raw }
        : this.patched(old, relationship, written);
      for (const key of ["type", "fromId", "toId"] as const)
        if (old.item[key] !== relationship[key]) fields[key] = written[key];
      return new Successor(old.at, fields);
    });
  }

  private isStamped({ uuid }: GraphNode): boolean {
    const { form, stampAll, next } = this.change;
    return form.kind !== "unstamped" && (stampAll || !graphOf(next).topology.derived?.has(uuid));
  }

  private detailsNodes(existing: ReadonlyMap<string, Existing<GraphNode>>): Set<string> {
    if (this.change.form.kind !== "drawing") return new Set();
    const stamped = this.change.next.graph.nodes.filter((node) => this.isStamped(node));
    const already = stamped.filter(({ id }) => embeddedIn(existing.get(id)?.raw)?.details);
    return chooseDetailsNodes(
      stamped,
      already.map(({ uuid }) => uuid),
    );
  }

  private patchedNode(
    old: Existing<GraphNode>,
    node: GraphNode,
    written: OutputObject,
    options: NodeOptions,
  ): OutputObject {
    const { file, next, form } = this.change;
    const isCurrent = this.hasCurrentStamp(old, node, options) && this.isUnchanged(old, node);
    const fields = isCurrent ? { ...old.raw } : this.patched(old, node, written);
    const showsNewBaseLabel = form.showsBaseLabel && next.baseLabel !== file.artefact.baseLabel;
    if (showsNewBaseLabel || !sameJson(old.item.labels, node.labels)) fields.labels = written.labels;
    if (!hasSamePosition(old.item, node)) fields.position = node.position ? written.position : undefined;
    return fields;
  }

  /** Whether what the file has for a node's uuid, details and caption is what it is to have. */
  private hasCurrentStamp(
    { item, raw }: Existing<GraphNode>,
    node: GraphNode,
    options: NodeOptions,
  ): boolean {
    const { file, form } = this.change;
    const wasUnstamped = graphOf(file.artefact).topology.derived?.has(item.uuid);
    return (
      (wasUnstamped ? !options.isStamped : item.uuid === node.uuid) &&
      sameJson(embeddedIn(raw)?.details, options.details) &&
      form.captionsAreNames === file.form.captionsAreNames
    );
  }

  private isUnchanged({ item: before }: Existing<Item>, after: Item): boolean {
    return !this.rewritesAll && sameValues(before, after) && sameJson(before.appearance, after.appearance);
  }

  /** An item's fields in the file, with its caption, properties, style and other tools' fields brought up to date. */
  private patched(old: Existing<Item>, item: Item, written: OutputObject): OutputObject {
    const fields = withCurrentExtraFields(old, item);
    const shown = {
      caption: written.caption,
      properties: this.properties(old, item, written),
      style: written.style,
    };
    for (const [key, value] of Object.entries(shown)) {
      const isBlank = value === "" || (isRecord(value) && isEmpty(value));
      if (key in old.raw || !isBlank) fields[key] = value;
    }
    return fields;
  }

  private properties(old: Existing<Item>, item: Item, written: OutputObject): OutputObject {
    const inFile = isRecord(old.raw.properties) ? old.raw.properties : {};
    // Outside the drawing form, how a JSON value is spelled may say more than its value does, as `5.0` does. So a value
    // that did not change keeps its text, and one that did is written anew even if it seems equal.
    const toWrite = (key: string, value: unknown) => {
      const was = getOwn(inFile, key);
      if (this.change.form.kind === "drawing" || typeof was === "string" || was === undefined) return value;
      const keepsText = key !== "uuid" && sameAt(old.item, item, key) && !item.types?.[key];
      return keepsText ? was : new Respelled(value);
    };
    const entries = Object.entries(written.properties as RawObject).map(([key, value]) => [
      key,
      toWrite(key, value),
    ]);
    // The app adds a property with no key and no value, for a person to fill in.
    return Object.fromEntries(inFile[""] === "" ? [...entries, ["", ""]] : entries);
  }
}

function hasSamePosition(a: GraphNode, b: GraphNode): boolean {
  return sameJson([a.position, a.appearance?.extra?.position], [b.position, b.appearance?.extra?.position]);
}

/** A copy of an item's fields in the file, in which those that other tools added are as `item` has them. */
function withCurrentExtraFields(old: Existing<Item>, item: Item): OutputObject {
  const fields: OutputObject = { ...old.raw };
  const [before, after] = [old.item.appearance?.extra ?? {}, item.appearance?.extra ?? {}];
  for (const key of Object.keys({ ...before, ...after })) {
    // A node's extra `position` holds the fields beside its coordinates, which are written with those.
    const isPartOfPosition = key === "position" && "uuid" in item;
    if (!isPartOfPosition && !sameJson(getOwn(before, key), getOwn(after, key)))
      setOwn<unknown>(fields, key, getOwn(after, key));
  }
  // Value types that were read from a field `types` are written as embedded kinds from now on.
  if (old.item.types && !("types" in after)) fields.types = undefined;
  return fields;
}

import { simplePositions } from "../../drawing/layout.js";
import { graphOf, seal } from "../../model/artefact.js";
import { InvalidError } from "../../model/results/errors.js";
import type { Artefact, GraphNode, Relationship } from "../../model/types.js";
import { getOwn, isEmpty, isRecord, sameJson, setOwn } from "../../model/values/properties.js";
import { sameAt, sameValues } from "../../model/values/values.js";
import { patchJson, Respelled, Successor } from "../json-patch.js";
import type { ArrowsFile } from "./file.js";
import { nameMayBeCaption } from "./file.js";
import type { Form } from "./form.js";
import { riderOf } from "./form.js";
import { decodeLink } from "./link.js";
import { isLaidOutNormally } from "./normal-form/recognise.js";
import { rewriteNormally } from "./normal-form/rewrite.js";
import type { Raw } from "./read/document.js";
import { unwrapped } from "./read/document.js";
import { isArtefactData } from "./read/read.js";
import { carriersAmong, ridingDetails } from "./write/details.js";
import type { Written } from "./write/items.js";
import { ItemWriter } from "./write/items.js";
import { envelope, formatFor } from "./write/write.js";

type Item = GraphNode | Relationship;

const NO_POSITION = { x: 0, y: 0 };

/**
 * A file's text, changed to hold `next` and no more than that needs. History is left as it is. Nodes whose uuid
 * `next` has only derived stay unstamped, unless `stampAll`. A file in normal form stays so, with every node stamped.
 */
export function rewriteArrows(file: ArrowsFile, next: Artefact, form = file.form, stampAll = false): string {
  refuseLink(file);
  if (isLaidOutNormally(file.text)) {
    const metadata = { ...next.metadata, provenance: file.artefact.metadata.provenance };
    return rewriteNormally(
      file,
      seal({ ...next, metadata }, graphOf(next)),
      form.kind === "drawing" ? form : file.form,
    );
  }
  const data = JSON.parse(file.text) as Raw;
  if (isArtefactData(data)) return patchJson(file.text, data, next);
  const isWrapped = data.nodes === undefined;
  const changed = new Rewrite(file, unwrapped(data) as Raw, next, form, stampAll).fields();
  const [outer, inner] = [{ ...data }, { ...((isWrapped ? data.graph : data) as Raw) }];
  for (const [key, value] of Object.entries(changed)) {
    setOwn(isWrapped && key in data && !(key in inner) ? outer : inner, key, value);
  }
  return patchJson(file.text, data, isWrapped ? { ...outer, graph: inner } : inner);
}

export function refuseLink({ text }: ArrowsFile): void {
  if (decodeLink(text) === undefined) return;
  throw new InvalidError([
    'input: is a link, which cannot be changed in place; save it as a file with "artefact convert"',
  ]);
}

class Rewrite {
  private readonly format: number;
  private readonly writer: ItemWriter;
  /** Whether values must be written again although they did not change. */
  private readonly isNewForm: boolean;

  constructor(
    private readonly file: ArrowsFile,
    private readonly raw: Raw,
    private readonly next: Artefact,
    private readonly form: Form,
    private readonly stampAll: boolean,
  ) {
    const marked = isRecord(raw.artefact) ? (raw.artefact.format as number) : undefined;
    this.format = Math.max(marked ?? 1, formatFor(next, form));
    this.writer = new ItemWriter(form, next.baseLabel, this.format > 1 || marked === undefined);
    const wasDrawing = file.form.kind === "drawing";
    this.isNewForm = wasDrawing !== (form.kind === "drawing") || (marked === 1 && this.format > 1);
  }

  /** The top-level fields that change. */
  fields(): Written {
    const { file, raw, next, form } = this;
    const lists: Written = { nodes: this.nodes() };
    if (raw.relationships || next.graph.relationships.length > 0) lists.relationships = this.relationships();
    const before = envelope(file.artefact, file.form, this.format, {}, {});
    const after = envelope(next, form, this.format, {}, this.writer.ownBaseLabel);
    const isRiding = form.kind === "drawing" && next.graph.nodes.length > 0;
    const fields = { ...lists };
    for (const key of Object.keys({ ...before, ...after })) {
      if (key === "artefact") continue;
      const isNeeded = key === "uuid" ? form.kind !== "unstamped" : !sameJson(before[key], after[key]);
      const isOnlyRiding = isRiding && (key === "uuid" || (key !== "style" && !raw.artefact));
      const wouldBeLost = !isRiding && file.form.kind === "drawing" && after[key] !== null;
      if ((isNeeded && (key in raw || !isOnlyRiding)) || wouldBeLost) setOwn(fields, key, after[key]);
    }
    return { ...fields, artefact: this.mark(after.artefact as Raw, isRiding) };
  }

  /** What the file says of itself under `artefact`. One that has said nothing says no more than it must. */
  private mark(written: Raw, isRiding: boolean): Raw | undefined {
    const old = isRecord(this.raw.artefact) ? this.raw.artefact : undefined;
    const { provenance: _, ...own } = this.next.metadata;
    const { provenance } = this.file.artefact.metadata;
    const isTold = old?.metadata !== undefined || (!isRiding && (!isEmpty(own) || this.next.style !== null));
    if (isTold) return { ...written, metadata: { ...own, provenance }, edited: old?.edited ?? this.isEdit() };
    const isBecomingDrawing =
      this.form.kind === "drawing" && (this.file.form.kind !== "drawing" || !isRiding);
    if (!old && !isBecomingDrawing && !written.ownBaseLabel) return undefined;
    return { ...old, format: this.format, form: written.form, ownBaseLabel: written.ownBaseLabel };
  }

  /** Whether the file will hold work that its writer could not make again. Undefined, so unwritten, for no. */
  private isEdit(): true | undefined {
    const [before, after] = [this.file.artefact, this.next].map((each) => ({
      ...each,
      uuid: "",
      metadata: {},
    }));
    return sameJson(before, after) ? undefined : true;
  }

  private nodes(): unknown[] {
    const { file, next, form } = this;
    const rawNodes = this.raw.nodes as Raw[];
    const places = new Map(rawNodes.map(({ id }, at) => [String(id), at]));
    const earlier = new Map(
      file.artefact.graph.nodes.map((node) => [node.id, { node, at: places.get(node.id) }]),
    );
    const wasDerived = graphOf(file.artefact).topology.derived;
    const isStamped = ({ uuid }: GraphNode) =>
      form.kind !== "unstamped" && (this.stampAll || !graphOf(next).topology.derived?.has(uuid));
    const details = ridingDetails(next, form);
    const carriers = this.carriers(
      next.graph.nodes.filter(isStamped),
      (id) => rawNodes[earlier.get(id)?.at ?? -1],
    );
    const positions = simplePositions(graphOf(next));

    const nodes = next.graph.nodes.map((node, i) => {
      const { node: old, at = -1 } = earlier.get(node.id) ?? {};
      const raw = rawNodes[at] as Raw | undefined;
      const wishes = {
        isStamped: isStamped(node),
        nameMayBeCaption: nameMayBeCaption(file, old, form),
        details: carriers.has(node.uuid) ? details : undefined,
      };
      const written = this.writer.node(node, old ? (node.position ?? NO_POSITION) : positions[i], wishes);
      if (!raw || !old) return written;
      const hasIdentity = wasDerived?.has(old.uuid) ? !wishes.isStamped : old.uuid === node.uuid;
      const isCurrent =
        hasIdentity &&
        sameJson(riderOf(raw)?.details, wishes.details) &&
        form.captionsAreNames === file.form.captionsAreNames;
      const item = this.patched(raw, old, node, written, isCurrent);
      const isRelabelled = form.showsBaseLabel && next.baseLabel !== file.artefact.baseLabel;
      if (isRelabelled || !sameJson(old.labels, node.labels)) item.labels = written.labels;
      if (
        !sameJson(
          [old.position, old.appearance?.extra?.position],
          [node.position, node.appearance?.extra?.position],
        )
      ) {
        item.position = node.position ? written.position : undefined;
      }
      return new Successor(at, item);
    });
    // The blank nodes that the reader left out stay in the picture, in front as they were, unless their ids are needed.
    const ids = new Set(file.blankNodes > 0 ? next.graph.nodes.map(({ id }) => id) : []);
    const blanks = [...places].filter(([id]) => !earlier.has(id) && !ids.has(id));
    return [...blanks.map(([, at]) => new Successor(at, rawNodes[at])), ...nodes];
  }

  private carriers(stamped: readonly GraphNode[], rawOf: (id: string) => Raw | undefined): Set<string> {
    if (this.form.kind !== "drawing") return new Set();
    const already = stamped.filter(({ id }) => riderOf(rawOf(id))?.details).map(({ uuid }) => uuid);
    return carriersAmong(stamped, already);
  }

  private relationships(): unknown[] {
    const rawRelationships = (this.raw.relationships ?? []) as Raw[];
    const earlier = new Map(this.file.artefact.graph.relationships.map((old, at) => [old.id, { old, at }]));
    return this.next.graph.relationships.map((relationship) => {
      const { old, at = -1 } = earlier.get(relationship.id) ?? {};
      const written = this.writer.relationship(relationship);
      if (!old) return written;
      const item = this.patched(rawRelationships[at], old, relationship, written, true);
      for (const key of ["type", "fromId", "toId"] as const)
        if (old[key] !== relationship[key]) item[key] = written[key];
      return new Successor(at, item);
    });
  }

  /** An item's fields in the file, with its caption, properties, style and other tools' fields brought up to date. */
  private patched(raw: Raw, old: Item, item: Item, written: Written, isCurrent: boolean): Written {
    const result: Written = { ...raw };
    if (isCurrent && !this.isNewForm && sameValues(old, item) && sameJson(old.appearance, item.appearance))
      return result;
    const [before, after] = [old.appearance?.extra ?? {}, item.appearance?.extra ?? {}];
    for (const key of Object.keys({ ...before, ...after })) {
      const isBeside = key === "position" && "uuid" in item;
      if (!isBeside && !sameJson(getOwn(before, key), getOwn(after, key)))
        setOwn<unknown>(result, key, getOwn(after, key));
    }
    if (old.types && !("types" in after)) result.types = undefined;
    const shown = {
      caption: written.caption,
      properties: this.properties(raw, old, item, written),
      style: written.style,
    };
    for (const [key, value] of Object.entries(shown)) {
      const isBlank = value === "" || (isRecord(value) && isEmpty(value));
      if (key in raw || !isBlank) result[key] = value;
    }
    return result;
  }

  private properties(raw: Raw, old: Item, item: Item, written: Written): Written {
    const given = isRecord(raw.properties) ? raw.properties : {};
    const entries = Object.entries(written.properties as Raw).map(([key, value]): [string, unknown] => {
      const was = getOwn(given, key);
      if (this.form.kind === "drawing" || typeof was === "string" || was === undefined) return [key, value];
      return [
        key,
        key !== "uuid" && sameAt(old, item, key) && !item.types?.[key] ? was : new Respelled(value),
      ];
    });
    // The app adds a property with no key and no value, for a person to fill in.
    return Object.fromEntries(given[""] === "" ? [...entries, ["", ""]] : entries);
  }
}

import * as z from "zod/mini";
import type { Header } from "../../model/artefact.js";
import { memoise } from "../../model/collections.js";
import type { Appearance, Position, PropertyValue, ValueTypes } from "../../model/types.js";
import { isEmpty, isRecord, setOwn } from "../../model/values/properties.js";
import type { Values } from "../../model/values/values.js";
import { NO_VALUES, typeAt } from "../../model/values/values.js";
import type { LongValue } from "./long-values.js";
import { hashIfLong, placeholderFor } from "./long-values.js";
import type { ArtefactRecord, Ownership, StoredUuid } from "./record.js";
import { NO_LABELS, storedLabels } from "./record.js";

/** A record as JSON, which docs/neo4j.md#storage describes. Labels, keys and types are indexes into `names`. */
interface Manifest {
  readonly header: Header;
  readonly names: readonly (readonly string[])[];
  readonly nodes: readonly NodeEntry[];
  readonly relationships: readonly RelationshipEntry[];
  /** This and the next three need format 2. */
  readonly values?: PerKind<readonly (readonly (PropertyValue | Hashed)[] | 0)[]>;
  readonly types?: PerKind<Sparse<ValueTypes>>;
  readonly prior?: PerKind<Sparse<readonly [labels: number, keys: number]>>;
  readonly keys?: Sparse<StoredUuid>;
  /** This needs format 3. */
  readonly ignored?: readonly string[];
}

/** A long value, in format 3. */
type Hashed = { readonly hash: string };

type PerKind<T> = { readonly nodes: T; readonly relationships: T };
type Sparse<T> = Readonly<Record<number, T | undefined>>;
type NodeEntry = readonly [
  id: string,
  uuid: string,
  labels: number,
  keys: number,
  at: Position | null,
  drawn?: Appearance,
];
type RelationshipEntry = readonly [
  id: string,
  from: number,
  type: number,
  to: number,
  slot: number,
  keys: number,
  drawn?: Appearance,
];

const list = z.custom<unknown[]>(Array.isArray);
const schema = z.object({
  header: z.object({ uuid: z.string() }),
  names: list,
  nodes: list,
  relationships: list,
});

/** Encodes a record, and gives the lowest format that can hold it, so that older releases can read all they might. */
export function encodeManifest(record: ArtefactRecord): { json: string; format: number; adopts: boolean } {
  const { header, nodes, relationships } = record;
  const names: (readonly string[])[] = [];
  const indexOfText = memoise((text: string) => names.push(text === "" ? [] : text.split("\0")) - 1);
  const indexOfList = (list: readonly string[]) => indexOfText(list.length === 1 ? list[0] : list.join("\0"));
  const perKind = <T>(of: (owned: readonly Ownership[]) => T) => ({
    nodes: of(nodes),
    relationships: of(relationships),
  });
  const has = (field: "written" | "prior") =>
    [nodes, relationships].some((owned) => owned.some((recorded) => recorded[field]));
  const aliases = sparse(nodes, ({ storedUuid, uuid }) => (storedUuid === uuid ? undefined : storedUuid));

  let hasHashes = false;
  const valuesToKeep = (written: Values) =>
    Object.keys(written.properties).map((key) => {
      const hash = hashIfLong(written.properties[key], typeAt(written, key));
      hasHashes ||= hash !== undefined;
      return hash === undefined ? written.properties[key] : { hash };
    });

  const manifest: Manifest = {
    header,
    names,
    nodes: nodes.map(({ id, uuid, ownLabels, keys, position, appearance }) => {
      const entry = [id, uuid, indexOfList(ownLabels), indexOfList(keys), position] as const;
      return appearance ? [...entry, appearance] : entry;
    }),
    relationships: relationships.map(({ id, from, type, to, slot, keys, appearance }) => {
      const entry = [id, from, indexOfText(type), to, slot, indexOfList(keys)] as const;
      return appearance ? [...entry, appearance] : entry;
    }),
    ...(has("written") && {
      values: perKind((owned) => owned.map(({ written }) => (written ? valuesToKeep(written) : 0))),
      types: perKind((owned) => sparse(owned, ({ written }) => written?.types)),
    }),
    ...(has("prior") && {
      prior: perKind((owned) =>
        sparse(
          owned,
          ({ prior }) => prior && ([indexOfList(prior.labels), indexOfList(prior.keys)] as const),
        ),
      ),
    }),
    keys: isEmpty(aliases) ? undefined : aliases,
    ignored: record.ignored.length > 0 ? record.ignored : undefined,
  };
  const adopts = Boolean(manifest.prior ?? manifest.keys);
  const needsFormat2 = adopts || manifest.values !== undefined || record.name !== undefined;
  const format = hasHashes || manifest.ignored ? 3 : needsFormat2 ? 2 : 1;
  return { json: JSON.stringify(manifest), format, adopts };
}

export function decodeManifest(json: string): Omit<ArtefactRecord, "id" | "name" | "notes"> {
  const manifest = JSON.parse(json) as Manifest;
  z.parse(schema, manifest);
  const { header, names } = manifest;
  const withBaseLabel = storedLabels(header.baseLabel);
  const longValues: LongValue[] = [];
  const written = (part: keyof PerKind<unknown>, i: number, keys: readonly string[]): Values | undefined => {
    const values = manifest.values?.[part][i];
    if (!values) return undefined;
    if (keys.length === 0) return NO_VALUES;
    const read: LongValue["values"] = { properties: {}, types: manifest.types?.[part][i] };
    for (let k = 0; k < keys.length; k++) {
      const [key, value] = [keys[k], values[k]];
      if (isRecord(value)) {
        const { hash } = value as Hashed;
        longValues.push({ hash, key, type: typeAt(read, key), values: read });
        delete read.types?.[key];
        setOwn(read.properties, key, placeholderFor(hash));
      } else setOwn(read.properties, key, Object.freeze(value as PropertyValue));
    }
    return read;
  };
  const prior = (part: keyof PerKind<unknown>, i: number) => {
    const entry = manifest.prior?.[part][i];
    return entry && { labels: names[entry[0]], keys: names[entry[1]] };
  };
  return {
    header,
    ignored: manifest.ignored ?? [],
    longValues,
    nodes: manifest.nodes.map(([id, uuid, labels, keys, position, appearance], i) => ({
      id,
      uuid,
      storedUuid: manifest.keys?.[i] ?? uuid,
      ownLabels: names[labels],
      labels: withBaseLabel(names[labels]),
      keys: names[keys],
      position,
      appearance,
      written: written("nodes", i, names[keys]),
      prior: prior("nodes", i),
    })),
    relationships: manifest.relationships.map(([id, from, type, to, slot, keys, appearance], r) => ({
      id,
      from,
      to,
      type: names[type][0],
      slot,
      labels: NO_LABELS,
      keys: names[keys],
      appearance,
      written: written("relationships", r, names[keys]),
      prior: prior("relationships", r),
    })),
  };
}

function sparse<T, U>(items: readonly T[], entryOf: (item: T) => U | undefined): Sparse<U> {
  const entries: Record<number, U> = {};
  for (let i = 0; i < items.length; i++) {
    const entry = entryOf(items[i]);
    if (entry !== undefined) entries[i] = entry;
  }
  return entries;
}

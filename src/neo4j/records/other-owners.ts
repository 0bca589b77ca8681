import { addTo } from "../../model/collections.js";
import type { Values } from "../../model/values/values.js";
import type { Run } from "../connection.js";
import type { DbRelationship } from "../snapshot.js";
import { ownersOf } from "./queries.js";
import type { ArtefactRecord, Key, OwnedParts, Ownership } from "./record.js";
import { placeOf } from "./record.js";

/** What other artefacts own of one node or relationship, and the values that those with a name last applied to it. */
export interface OwnedByOthers extends OwnedParts {
  readonly applied: readonly Values[];
}

/** What other artefacts hold. It notes what it is asked, so that only the records that matter need be read. */
export class OtherOwners {
  private readonly asked = new Set<Key>();
  private readonly nodes = new Map<Key, Ownership[]>();
  private readonly relationships = new Map<string, Ownership[]>();

  node(key: Key): OwnedByOthers | undefined {
    this.asked.add(key);
    return together(this.nodes.get(key));
  }

  relationship({ from, to, type, slot }: DbRelationship): OwnedByOthers | undefined {
    this.asked.add(from.key);
    return this.relationships.size > 0
      ? together(this.relationships.get(placeOf(from.key, to.key, type, slot)))
      : undefined;
  }

  add({ name, nodes, relationships }: ArtefactRecord): void {
    const asApplied = (owned: Ownership) => (name === undefined ? { ...owned, written: undefined } : owned);
    for (const node of nodes) addTo(this.nodes, node.key, asApplied(node));
    for (const held of relationships) {
      addTo(
        this.relationships,
        placeOf(nodes[held.from].key, nodes[held.to].key, held.type, held.slot),
        asApplied(held),
      );
    }
  }

  /** What was there before the first of these artefacts adopted it. */
  priorOfNode(key: Key): OwnedParts | undefined {
    return this.nodes.get(key)?.find(({ prior }) => prior)?.prior;
  }

  /** As `priorOfNode`, but null for a relationship that they made themselves. */
  priorOfRelationship({ from, to, type, slot }: DbRelationship): OwnedParts | null | undefined {
    const owned = this.relationships.get(placeOf(from.key, to.key, type, slot));
    return owned && (owned.find(({ prior }) => prior)?.prior ?? null);
  }

  /** Runs `work` as if no one else held anything, and again if what it asked about turns out to be held. */
  static async consult<T>(
    run: Run,
    except: string | undefined,
    work: (others: OtherOwners) => T,
  ): Promise<T> {
    const others = new OtherOwners();
    const alone = work(others);
    const holders = others.asked.size > 0 ? await ownersOf(run, others.asked, except) : [];
    for (const record of holders) others.add(record);
    return holders.length > 0 ? work(others) : alone;
  }
}

function together(owners: readonly Ownership[] | undefined): OwnedByOthers | undefined {
  return (
    owners && {
      labels: owners.flatMap(({ labels }) => labels),
      keys: owners.flatMap(({ keys }) => keys),
      applied: owners.flatMap(({ written }) => written ?? []),
    }
  );
}

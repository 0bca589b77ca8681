import { addTo } from "../../model/collections.js";
import type { Values } from "../../model/values/values.js";
import type { Run } from "../connection.js";
import type { DbRelationship } from "../db-items.js";
import { idOfStored } from "../db-items.js";
import { ownersOf } from "./queries.js";
import type { ArtefactRecord, OwnedParts, Ownership, StoredUuid } from "./record.js";
import { relationshipId } from "./record.js";

/** What other artefacts own of one node or relationship, and the values that those with a name last applied to it. */
export interface OwnedByOthers extends OwnedParts {
  readonly applied: readonly Values[];
}

/** Says what other artefacts hold. It notes which nodes it was asked about, so that only their records need be read. */
export class OtherOwners {
  private readonly asked = new Set<StoredUuid>();
  private readonly nodes = new Map<StoredUuid, Ownership[]>();
  private readonly relationships = new Map<string, Ownership[]>();

  node(uuid: StoredUuid): OwnedByOthers | undefined {
    this.asked.add(uuid);
    return combined(this.nodes.get(uuid));
  }

  relationship(stored: DbRelationship): OwnedByOthers | undefined {
    this.asked.add(stored.from.storedUuid);
    return this.relationships.size > 0 ? combined(this.relationships.get(idOfStored(stored))) : undefined;
  }

  add({ name, nodes, relationships }: ArtefactRecord): void {
    const asApplied = (owned: Ownership) => (name === undefined ? { ...owned, written: undefined } : owned);
    for (const node of nodes) addTo(this.nodes, node.storedUuid, asApplied(node));
    for (const recorded of relationships) {
      addTo(
        this.relationships,
        relationshipId(
          nodes[recorded.from].storedUuid,
          nodes[recorded.to].storedUuid,
          recorded.type,
          recorded.slot,
        ),
        asApplied(recorded),
      );
    }
  }

  /** What was there before the first of these artefacts adopted it. */
  priorOfNode(uuid: StoredUuid): OwnedParts | undefined {
    return this.nodes.get(uuid)?.find(({ prior }) => prior)?.prior;
  }

  /** Like `priorOfNode`. It gives null if one of them created the relationship, and undefined if none holds it. */
  priorOfRelationship(stored: DbRelationship): OwnedParts | null | undefined {
    const owned = this.relationships.get(idOfStored(stored));
    return owned && (owned.find(({ prior }) => prior)?.prior ?? null);
  }

  /**
   * Runs `work` as if no other artefact held anything, which is the usual case. If other records turn out to hold
   * nodes that it asked about, they are loaded and it is run again. So `work` must have no side effects.
   */
  static async loadAsNeeded<T>(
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

function combined(owners: readonly Ownership[] | undefined): OwnedByOthers | undefined {
  return (
    owners && {
      labels: owners.flatMap(({ labels }) => labels),
      keys: owners.flatMap(({ keys }) => keys),
      applied: owners.flatMap(({ written }) => written ?? []),
    }
  );
}

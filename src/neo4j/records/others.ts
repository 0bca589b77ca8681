import { addTo } from "../../model/collections.js";
import type { Run } from "../connection.js";
import type { DbRelationship } from "../snapshot.js";
import type { Claim, Holding, Key, Share } from "./holding.js";
import { placeOf } from "./holding.js";
import { holdersOf } from "./records.js";

/** What other artefacts hold. It notes what it is asked, so that only the records that matter need be read. */
export class Others {
  private readonly asked = new Set<Key>();
  private readonly nodes = new Map<Key, Claim[]>();
  private readonly relationships = new Map<string, Claim[]>();

  node(key: Key): Share | undefined {
    this.asked.add(key);
    return together(this.nodes.get(key));
  }

  relationship({ from, to, type, slot }: DbRelationship): Share | undefined {
    this.asked.add(from.key);
    return this.relationships.size > 0
      ? together(this.relationships.get(placeOf(from.key, to.key, type, slot)))
      : undefined;
  }

  add({ nodes, relationships }: Holding): void {
    for (const node of nodes) addTo(this.nodes, node.key, node);
    for (const held of relationships) {
      addTo(
        this.relationships,
        placeOf(nodes[held.from].key, nodes[held.to].key, held.type, held.slot),
        held,
      );
    }
  }

  /** What was there before the first of these artefacts adopted it. */
  priorOfNode(key: Key): Share | undefined {
    return this.nodes.get(key)?.find(({ prior }) => prior)?.prior;
  }

  /** As `priorOfNode`, but null for a relationship that they made themselves. */
  priorOfRelationship({ from, to, type, slot }: DbRelationship): Share | null | undefined {
    const claims = this.relationships.get(placeOf(from.key, to.key, type, slot));
    return claims && (claims.find(({ prior }) => prior)?.prior ?? null);
  }

  /** Runs `work` as if no one else held anything, and again if what it asked about turns out to be held. */
  static async consult<T>(run: Run, except: string | undefined, work: (others: Others) => T): Promise<T> {
    const others = new Others();
    const alone = work(others);
    const holders = others.asked.size > 0 ? await holdersOf(run, others.asked, except) : [];
    for (const holding of holders) others.add(holding);
    return holders.length > 0 ? work(others) : alone;
  }
}

function together(shares: readonly Share[] | undefined): Share | undefined {
  return (
    shares && { labels: shares.flatMap(({ labels }) => labels), keys: shares.flatMap(({ keys }) => keys) }
  );
}

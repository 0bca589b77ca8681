// The words that files use for the two ends of an edge. Each pair is a start and an end.
//
// Tables and JSON have lists of their own, because the order of a list decides between two pairs, and because a word
// that is added changes how existing files are read, and so the uuids that users have stored.

export type EndWords = readonly [start: string, end: string];

function pairs(text: string): EndWords[] {
  return text.split(",").map((pair) => {
    const [start, end] = pair.trim().split(" ");
    return [start, end];
  });
}

const USUAL = pairs("source target, from to");

/** The fields that hold the ends of an edge in JSON. `start` and `end` come last, since they also name dates. */
export const END_FIELDS = [
  ...USUAL,
  ...pairs(
    `startNode endNode, start_node_id end_node_id, source_node_id target_node_id, source_entity target_entity,
     src_id tgt_id, source_id target_id, subject object, head tail, start end`,
  ),
];

/** The headers that name the ends in any table, in lower case and without separators. */
export const END_HEADERS = [
  ...USUAL,
  ...pairs(
    `head tail, subject object, src dst, src dest, source destination, origin destination, node1 node2, id1 id2,
     outv inv`,
  ),
];

/** These headers also name dates and other values, so they count only in a table that has no id or name. */
export const WEAK_END_HEADERS = pairs("start end, parent child");

/** The words that tell two headers apart that are otherwise the same, as in `from_stop` and `to_stop`, or `P1` and `P2`. */
export const END_MARKERS = [
  ...END_HEADERS,
  ...WEAK_END_HEADERS,
  ...pairs(
    `1 2, 0 1, a b, u v, i j, one two, first second, left right, origin dest, src tgt, source sink, ego alter,
     sender receiver, sender recipient, follower followee, citing cited, source cible, origen destino,
     origem destino, fuente destino, quelle ziel, von nach, van naar`,
  ),
];

/**
 * Matches a key that could be taken for the header of an end, so that a writer of tables can mark it as a property. It
 * must match the start word of every pair of headers above, since a pair counts only where both words are found.
 */
export const LIKE_END_HEADER =
  /^(?:from|to|source|target|head|tail|subject|object|src|origin|start|parent|out_?v|(?:node|id)?[ _.-]*1)/i;

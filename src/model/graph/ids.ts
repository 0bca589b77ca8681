const MAX_DIGITS = 9;
const ZERO = "0".charCodeAt(0);
const NODE_PREFIX = "n".charCodeAt(0);

/** The 12 of `n12`, or -1 where the id is not `prefix` and a number in its usual spelling. */
function idNumber(id: string, prefix: number): number {
  const { length } = id;
  if (length < 2 || length > MAX_DIGITS + 1 || id.charCodeAt(0) !== prefix) return -1;
  if (length > 2 && id.charCodeAt(1) === ZERO) return -1;
  let number = 0;
  for (let i = 1; i < length; i++) {
    const digit = id.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** Finds positions by local id. The usual ids, `n0`, `n1`, …, index an array, which beats hashing them. */
export class IdTable {
  private readonly numbered: Int32Array;
  private readonly named = new Map<string, number>();
  private prefix: number | undefined;

  constructor(size: number) {
    this.numbered = new Int32Array(size * 2 + 64).fill(-1);
  }

  /** The position of an id, or -1. */
  get(id: string): number {
    const number = idNumber(id, this.prefix ?? 0);
    return number >= 0 && number < this.numbered.length ? this.numbered[number] : (this.named.get(id) ?? -1);
  }

  /** Adds an id. Where it is already there, changes nothing and returns its position; otherwise -1. */
  add(id: string, position: number): number {
    this.prefix ??= id.charCodeAt(0) || 0;
    const number = idNumber(id, this.prefix);
    const fits = number >= 0 && number < this.numbered.length;
    const earlier = fits ? this.numbered[number] : (this.named.get(id) ?? -1);
    if (earlier >= 0) return earlier;
    if (fits) this.numbered[number] = position;
    else this.named.set(id, position);
    return -1;
  }
}

/** Finds the positions of items whose ids are known to be unique. */
export function indexById(items: readonly { readonly id: string }[]): IdTable {
  const table = new IdTable(items.length);
  for (let i = 0; i < items.length; i++) table.add(items[i].id, i);
  return table;
}

/** Hands out the ids that follow the highest numbered one among some items. */
export class FreeIds {
  private taken: Set<string> | undefined;
  next: number;

  constructor(
    private readonly prefix: "n" | "r",
    private readonly items: readonly { readonly id: string }[],
    next?: number,
  ) {
    const code = prefix.charCodeAt(0);
    this.next = next ?? 0;
    if (next !== undefined) return;
    for (let i = 0; i < items.length; i++) this.next = Math.max(this.next, idNumber(items[i].id, code) + 1);
  }

  take(): string {
    const id = this.prefix + this.next++;
    if (id.length <= MAX_DIGITS + 1) return id;
    // Numbers this long were not counted above, so they may be in use.
    this.taken ??= new Set(this.items.map((item) => item.id));
    return this.taken.has(id) ? this.take() : id;
  }
}

/** Names for nodes in another language, such as Cypher: each node's id if it is safe there, or else a free `n<number>`. */
export function safeNames(
  nodes: readonly { readonly id: string }[],
  isSafe: (id: string) => boolean,
): string[] {
  let free: FreeIds | undefined;
  return Array.from(nodes, ({ id }) => {
    if (idNumber(id, NODE_PREFIX) >= 0 || isSafe(id)) return id;
    free ??= new FreeIds("n", nodes);
    return free.take();
  });
}

const WORDS = 4;
const DASH = 45;
/** Where each run of four digits starts in a uuid. */
const RUNS = [0, 4, 9, 14, 19, 24, 28, 32];
/** The value of each lower-case hex digit by its code, and -1 for other characters. */
const DIGITS = Int8Array.from({ length: 128 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code)),
);
/** Differs between runs, so that no file can be made to collide with itself. No result depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

/**
 * Finds nodes' positions by uuid. It holds each uuid as four integers, since a Map would fetch its strings from all
 * over memory: a quarter of the time of a large union.
 */
export class UuidTable {
  size = 0;
  /** The uuid of each position, and room for one more that is being looked for. */
  private readonly words: Int32Array;
  /**
   * An open-addressing table. An empty cell is 0. A full one has a position plus one in its low bits, and the high bits
   * of the uuid's hash in the rest, so that most other uuids can be ruled out without comparing them.
   */
  private readonly cells: Int32Array;

  /** Positions must be below `capacity`. */
  constructor(
    private readonly capacity: number,
    leastCells = capacity * 2,
  ) {
    const wordCount = (capacity + 1) * WORDS;
    const both = new Int32Array(wordCount + 2 ** Math.ceil(Math.log2(Math.max(leastCells, capacity + 2))));
    this.words = both.subarray(0, wordCount);
    this.cells = both.subarray(wordCount);
  }

  get(uuid: unknown): number | undefined {
    const { words, cells, capacity } = this;
    const position = parse(uuid, words, capacity) ? find(words, cells, capacity, false) : -1;
    return position < 0 ? undefined : position;
  }

  has(uuid: unknown): boolean {
    return this.get(uuid) !== undefined;
  }

  /** Puts a uuid at a free position. Returns false if the uuid is there already, or is not a lower-case UUIDv7. */
  add(uuid: unknown, position: number): boolean {
    const { words, cells } = this;
    if (!parse(uuid, words, position) || find(words, cells, position, true) >= 0) return false;
    this.size++;
    return true;
  }

  /**
   * Makes one table from several that have no free positions, numbering the uuids in order of first appearance.
   * `slots[t][i]` is the new position of what table `t` had at `i`.
   */
  static unite(tables: readonly UuidTable[]): { union: UuidTable; slots: Int32Array[] } {
    const total = tables.reduce((sum, { size }) => sum + size, 0);
    const union = new UuidTable(total, Math.max(tables[0].cells.length, total * 1.25));
    const slots = tables.map(({ words, cells, size }, t) => {
      const part = new Int32Array(size);
      if (t === 0 && cells.length === union.cells.length) {
        // The first table has as many cells as the union, so it can be copied without being hashed again.
        union.words.set(words.subarray(0, size * WORDS));
        union.cells.set(cells);
        union.size = size;
        return countUp(part);
      }
      union.size = absorb(union.words, union.cells, union.size, words, part);
      return part;
    });
    return { union, slots };
  }
}

function countUp(slots: Int32Array): Int32Array {
  for (let i = 0; i < slots.length; i++) slots[i] = i;
  return slots;
}

/** Enters other uuids after the first `size`, notes the position of each in `slots`, and gives the new size. */
function absorb(
  words: Int32Array,
  cells: Int32Array,
  size: number,
  others: Int32Array,
  slots: Int32Array,
): number {
  let next = size;
  for (let i = 0; i < slots.length; i++) {
    for (let w = 0; w < WORDS; w++) words[next * WORDS + w] = others[i * WORDS + w];
    const earlier = find(words, cells, next, true);
    slots[i] = earlier < 0 ? next++ : earlier;
  }
  return next;
}

/** Looks up the uuid that is written at `position`. Returns where the table has it, or -1 after adding it if `addsIfNew`. */
function find(words: Int32Array, cells: Int32Array, position: number, addsIfNew: boolean): number {
  const mask = cells.length - 1;
  const at = position * WORDS;
  let hash = SEED;
  for (let w = 0; w < WORDS; w++) {
    hash = Math.imul(hash ^ words[at + w], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  let cell = hash & mask;
  for (; cells[cell] !== 0; cell = (cell + 1) & mask) {
    if (((cells[cell] ^ hash) & ~mask) !== 0) continue;
    const other = (cells[cell] & mask) - 1;
    let same = 0;
    while (same < WORDS && words[at + same] === words[other * WORDS + same]) same++;
    if (same === WORDS) return other;
  }
  if (addsIfNew) cells[cell] = (hash & ~mask) | (position + 1);
  return -1;
}

/** Writes a uuid at a position as four integers. Returns false if it is not a lower-case UUIDv7. */
function parse(uuid: unknown, words: Int32Array, position: number): boolean {
  if (typeof uuid !== "string" || uuid.length !== 36) return false;
  for (let i = 8; i < 24; i += 5) if (uuid.charCodeAt(i) !== DASH) return false;
  const at = position * WORDS;
  for (let w = 0; w < WORDS; w++) {
    const high = fourDigits(uuid, RUNS[w * 2]);
    const low = fourDigits(uuid, RUNS[w * 2 + 1]);
    if (high < 0 || low < 0) return false;
    words[at + w] = (high << 16) | low;
  }
  const version = (words[at + 1] >>> 12) & 0xf;
  const variant = words[at + 2] >>> 30;
  return version === 7 && variant === 2;
}

/** The value of four hex digits, which is negative if any character is not one. */
function fourDigits(text: string, start: number): number {
  let value = 0;
  for (let i = start; i < start + 4; i++) {
    const code = text.charCodeAt(i);
    value = (value << 4) | (code < 128 ? DIGITS[code] : -1);
  }
  return value;
}

import { button, element } from "./dom.js";

const PAGE_SIZE = 50;

/** A table that shows one page of its items at a time, so that its cost does not grow with the graph. */
export class Table<T> {
  private readonly body = element("tbody");
  private readonly range = element("span");
  private readonly previous = button("Previous", () => this.turnTo(this.page - 1));
  private readonly next = button("Next", () => this.turnTo(this.page + 1));
  private readonly pager = element("div", this.range, this.previous, this.next);
  private items: readonly T[] = [];
  private rows = new Map<T, HTMLElement>();
  private chosen: T | undefined;
  private page = 0;

  constructor(
    container: HTMLElement,
    name: string,
    headings: readonly string[],
    private readonly cells: (item: T) => string[],
    private readonly onChoose?: (item: T) => void,
  ) {
    const table = element(
      "table",
      element("thead", element("tr", ...headings.map((text) => element("th", text)))),
      this.body,
    );
    table.ariaLabel = name;
    this.pager.className = "pager";
    this.previous.ariaLabel = `Previous page of ${name.toLowerCase()}`;
    this.next.ariaLabel = `Next page of ${name.toLowerCase()}`;
    container.append(table, this.pager);
  }

  show(items: readonly T[]): void {
    this.items = items;
    this.turnTo(0);
  }

  has(item: T): boolean {
    return this.items.includes(item);
  }

  /** Marks an item's row, and with `reveal` scrolls to it. */
  select(item: T | undefined, reveal: boolean): void {
    if (this.chosen !== undefined) this.rows.get(this.chosen)?.removeAttribute("aria-current");
    this.chosen = item;
    if (item === undefined) return;
    if (!this.rows.has(item)) this.turnTo(Math.floor(Math.max(this.items.indexOf(item), 0) / PAGE_SIZE));
    const row = this.rows.get(item);
    row?.setAttribute("aria-current", "true");
    // Only the panel scrolls: on a phone, scrolling the page would take the graph out from under a finger.
    const panel = row?.closest("details");
    if (reveal && row && panel)
      panel.scrollTop +=
        row.getBoundingClientRect().top - panel.getBoundingClientRect().top - panel.clientHeight / 3;
  }

  private turnTo(page: number): void {
    const first = page * PAGE_SIZE;
    const shown = this.items.slice(first, first + PAGE_SIZE);
    this.page = page;
    this.rows = new Map(shown.map((item) => [item, this.row(item)]));
    this.body.replaceChildren(...this.rows.values());
    this.range.textContent =
      shown.length === 0 ? "None" : `${first + 1} to ${first + shown.length} of ${this.items.length}`;
    this.previous.disabled = page === 0;
    this.next.disabled = first + shown.length >= this.items.length;
    this.previous.hidden = this.next.hidden = this.items.length <= PAGE_SIZE;
    this.range.hidden = shown.length > 0 && this.next.hidden;
  }

  private row(item: T): HTMLElement {
    const { onChoose } = this;
    const cells = this.cells(item).map((text, i) => {
      const cell = element(
        "td",
        onChoose && i === 0 ? button(text.trim() === "" ? "(no name)" : text) : text,
      );
      cell.dir = "auto";
      return cell;
    });
    const row = element("tr", ...cells);
    if (item === this.chosen) row.setAttribute("aria-current", "true");
    if (onChoose) row.addEventListener("click", () => onChoose(item));
    return row;
  }
}

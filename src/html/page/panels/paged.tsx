import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";

const PAGE_SIZE = 50;

interface Props<T> {
  readonly noun: string;
  readonly items: readonly T[];
  /** The place of an item whose page is to be shown, or -1. */
  readonly wanted?: number;
  readonly children: (page: readonly T[]) => ComponentChildren;
}

/** Shows one page of some items at a time, so that the cost of a list does not grow with the graph. */
export function Paged<T>({ noun, items, wanted = -1, children }: Props<T>) {
  const page = useSignal(0);
  const turnTo = (next: number) => {
    page.value = next;
  };
  useLayoutEffect(() => {
    if (wanted >= 0) turnTo(Math.floor(wanted / PAGE_SIZE));
  }, [wanted]);
  const at = page.value * PAGE_SIZE < items.length ? page.value : 0;
  const [first, last] = [at * PAGE_SIZE, Math.min((at + 1) * PAGE_SIZE, items.length)];
  if (items.length === 0) return <p class="hint">None</p>;
  return (
    <>
      {children(items.slice(first, last))}
      {items.length > PAGE_SIZE && (
        <div class="pager">
          <span>
            {first + 1} to {last} of {items.length}
          </span>
          <button
            type="button"
            aria-label={`Previous page of ${noun}`}
            disabled={at === 0}
            onClick={() => turnTo(at - 1)}
          >
            Previous
          </button>
          <button
            type="button"
            aria-label={`Next page of ${noun}`}
            disabled={last === items.length}
            onClick={() => turnTo(at + 1)}
          >
            Next
          </button>
        </div>
      )}
    </>
  );
}

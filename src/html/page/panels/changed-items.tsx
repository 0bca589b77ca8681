import { isNode, keyOf } from "../../items.js";
import type { Explorer } from "../state/explorer.js";
import { ItemLink } from "./item-link.js";
import { Paged } from "./paged.js";

/** Everything in the graph that has a mark of change. */
export function ChangedItems({ explorer }: { explorer: Explorer }) {
  const [index, marks] = [explorer.index.value, explorer.marks.value];
  const items = [...marks.keys()].flatMap((key) => index.get(key) ?? []);
  if (items.length === 0) return null;
  return (
    <Paged noun="changes" items={items}>
      {(page) => (
        <ul id="changes" class="steps">
          {page.map((item) => {
            const mark = marks.get(keyOf(item));
            const ends = isNode(item) ? [] : index.endsOf(item).map((end) => index.nameOf(end));
            const words = [ends.join(" → "), ...(mark?.kind === "changed" ? mark.details : [])];
            return (
              <li key={keyOf(item)}>
                <ItemLink explorer={explorer} item={item} /> {words.filter(Boolean).join("; ")}
              </li>
            );
          })}
        </ul>
      )}
    </Paged>
  );
}

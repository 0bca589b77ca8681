import { useLayoutEffect, useRef } from "preact/hooks";
import { valueText } from "../../../model/values/properties.js";
import { typeAt } from "../../../model/values/values.js";
import { type Item, isNode, keyOf } from "../../items.js";
import type { Explorer } from "../state/explorer.js";
import { ItemLink } from "./item-link.js";
import { Paged } from "./paged.js";

interface Props {
  readonly explorer: Explorer;
  /** Whether each row has a box with which to select several. */
  readonly hasBoxes?: boolean;
}

/** The nodes and relationships as tables, which follow the search, the legend and the selection. */
export function Tables(props: Props) {
  const { listed, listedLabels } = props.explorer;
  const listAll = () => {
    listedLabels.value = undefined;
  };
  return (
    <details id="inspector" class="panel" open>
      <summary>
        <h2>Tables</h2>
      </summary>
      {listedLabels.value && (
        <p class="toolbar">
          Only {listedLabels.value.join(", ") || "nodes without a label"}
          <button type="button" onClick={listAll}>
            List all
          </button>
        </p>
      )}
      <Table {...props} name="Nodes" headings={["Name", "Labels"]} items={listed.value.nodes} />
      <Table
        {...props}
        name="Relationships"
        headings={["Type", "From", "To"]}
        items={listed.value.relationships}
      />
    </details>
  );
}

interface TableProps extends Props {
  readonly name: string;
  readonly headings: readonly string[];
  readonly items: readonly Item[];
}

function Table({ explorer, hasBoxes, name, headings, items }: TableProps) {
  const selected = explorer.selected.value;
  const latest = selected.at(-1);
  return (
    <div id={name.toLowerCase()}>
      <h3>{name}</h3>
      <Paged noun={name.toLowerCase()} items={items} wanted={latest ? items.indexOf(latest) : -1}>
        {(page) => (
          <table aria-label={name}>
            <thead>
              <tr>
                {[...headings, "Properties"].map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {page.map((item) => (
                <Row
                  key={keyOf(item)}
                  {...{ explorer, hasBoxes, item }}
                  isSelected={selected.includes(item)}
                />
              ))}
            </tbody>
          </table>
        )}
      </Paged>
    </div>
  );
}

function Row({ explorer, hasBoxes, item, isSelected }: Props & { item: Item; isSelected: boolean }) {
  const row = useRef<HTMLTableRowElement>(null);
  useLayoutEffect(() => {
    if (isSelected && row.current) scrollPanelTo(row.current);
  }, [isSelected]);
  const index = explorer.index.value;
  const name = index.nameOf(item);
  const cells = isNode(item) ? [item.labels.join("\n")] : index.endsOf(item).map((end) => index.nameOf(end));
  const toggle = (event: Event) => {
    event.stopPropagation();
    explorer.goTo(item, true);
  };
  return (
    <tr
      ref={row}
      aria-current={isSelected || undefined}
      onClick={(event) => explorer.goTo(item, event.shiftKey)}
    >
      <td>
        <div class="first-cell">
          {hasBoxes && (
            <input type="checkbox" aria-label={`Select ${name}`} checked={isSelected} onClick={toggle} />
          )}
          <ItemLink explorer={explorer} item={item} />
        </div>
      </td>
      {[...cells, valueLines(item, name)].map((text, column) => (
        <td key={column} dir="auto">
          {text}
        </td>
      ))}
    </tr>
  );
}

/** Only the panel scrolls: on a phone, scrolling the page would take the graph out from under a finger. */
function scrollPanelTo(row: HTMLElement): void {
  const panel = row.closest("details") as HTMLElement;
  const [own, frame] = [row.getBoundingClientRect(), panel.getBoundingClientRect()];
  if (own.top < frame.top || own.bottom > frame.bottom)
    panel.scrollTop += own.top - frame.top - frame.height / 3;
}

/** A value with its type, where its text does not show that. */
export function shownValue(item: Item, key: string): string {
  const type = typeAt(item, key);
  return `${valueText(item.properties[key], type)}${type && type !== "float" ? ` (${type})` : ""}`;
}

function valueLines(item: Item, name: string): string {
  return Object.keys(item.properties)
    .filter((key) => key !== "name" || !isNode(item) || item.properties.name !== name)
    .map((key) => `${key}: ${shownValue(item, key)}`)
    .join("\n");
}

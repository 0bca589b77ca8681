import { useSignal } from "@preact/signals";
import { useId, useRef } from "preact/hooks";
import { asDrawn, kindOf } from "../../../formats/value-text.js";
import { quote } from "../../../model/results/messages.js";
import type { Typed } from "../../../model/values/typed.js";
import { typedAt } from "../../../model/values/values.js";
import { type Item, isNode } from "../../items.js";
import { type Editor, explained } from "../state/editor.js";
import { keyOfName, setValues } from "../state/edits.js";
import { evidentKind, KINDS, typedValue } from "../state/kinds.js";
import { usualKind } from "../state/vocabulary.js";
import { useStrandedDraft } from "./drafts.js";
import { Field, Problem, submitOnEnter, useField } from "./field.js";

interface Props {
  readonly editor: Editor;
  readonly item: Item;
}

/** An item's properties, each with its kind, and a row in which to add one. */
export function Properties({ editor, item }: Props) {
  const isShownAsName = (key: string) =>
    key === "name" &&
    isNode(item) &&
    keyOfName(item) === key &&
    typeof item.properties.name === "string" &&
    !item.types?.name;
  // A property keeps its row when its key is renamed, so that the focus stays where it is.
  const rows = useRef<string[]>([]).current;
  for (const key of Object.keys(item.properties)) if (!rows.includes(key)) rows.push(key);
  const moveRow = (from: string, to: string) => {
    if (rows.includes(to)) rows[rows.indexOf(to)] = "";
    rows[rows.indexOf(from)] = to;
  };
  return (
    <fieldset>
      <legend>Properties</legend>
      {rows.map(
        (key, row) =>
          Object.hasOwn(item.properties, key) &&
          !isShownAsName(key) && (
            <Property key={row} editor={editor} item={item} name={key} onRename={moveRow} />
          ),
      )}
      <NewProperty editor={editor} item={item} />
    </fieldset>
  );
}

interface PropertyProps extends Props {
  readonly name: string;
  onRename(from: string, to: string): void;
}

function Property({ editor, item, name, onRename }: PropertyProps) {
  const typed = typedAt(item, name) as Typed;
  const text = asDrawn(typed.value, typed.type);
  /** A kind that was chosen, and that the value does not fit yet. */
  const wanted = useSignal<{ kind: string; problem: string } | undefined>(undefined);
  /** The arrow keys choose each kind on their way. Each starts from the first text, or "1.10" would come back as "1.1". */
  const conversion = useRef<{ first: string; last: string } | undefined>(undefined);
  const kind = wanted.value?.kind ?? kindOf(typed.value, typed.type);
  const save = (value: Typed, isSequel = false) => {
    editor.change("change a value", setValues(item, [[name, value]]), { isSequel });
    wanted.value = undefined;
  };
  const valueField = useField({
    label: `Value of ${name}`,
    value: text,
    save: (given) => save(typedValue(given, kind)),
    problem: wanted.value?.problem,
  });
  const chooseKind = (chosen: string) => {
    const earlier = conversion.current?.last === text ? conversion.current.first : undefined;
    const first = valueField.draft ?? earlier ?? text;
    try {
      const converted = typedValue(first, chosen);
      save(converted, first === earlier && editor.history.toUndo.value === "change a value");
      valueField.drop();
      conversion.current = { first, last: asDrawn(converted.value, converted.type) };
    } catch (error) {
      wanted.value = { kind: chosen, problem: explained(error) };
    }
  };
  const rename = (given: string) => {
    if (given.trim() === name) return;
    const key = freeKey(item, given);
    editor.change(
      "rename a property",
      setValues(item, [
        [name, undefined],
        [key, typed],
      ]),
    );
    onRename(name, key);
  };
  const remove = () => {
    valueField.drop();
    editor.change("remove a property", setValues(item, [[name, undefined]]));
    document.querySelector<HTMLElement>("form.property input")?.focus({ preventScroll: true });
  };
  return (
    <div class="property">
      <Field label={`Key of ${name}`} value={name} save={rename} list={keysList(item)} />
      {valueField.element}
      <KindChoice label={`Kind of ${name}`} kind={kind} choose={chooseKind} />
      <button type="button" aria-label={`Remove ${name}`} title="Remove" onClick={remove}>
        ×
      </button>
    </div>
  );
}

function NewProperty({ editor, item }: Props) {
  const [key, text, problem] = [useSignal(""), useSignal(""), useSignal("")];
  const chosenKind = useSignal<string | undefined>(undefined);
  const [row, problemId] = [useRef<HTMLFormElement>(null), useId()];
  const kind = () =>
    chosenKind.value ??
    usualKind(editor.session.current.value.graph, item, key.value.trim()) ??
    evidentKind(text.value);
  useStrandedDraft(() => (text.peek() === "" ? undefined : `${key.peek() || "New value"}: ${text.peek()}`));
  const clear = () => {
    [key.value, text.value, problem.value, chosenKind.value] = ["", "", "", undefined];
  };
  const add = (staysHere: boolean) => {
    try {
      editor.change(
        "add a property",
        setValues(item, [[freeKey(item, key.value), typedValue(text.value, kind())]]),
      );
      clear();
      if (staysHere) row.current?.querySelector("input")?.focus();
    } catch (error) {
      problem.value = explained(error);
    }
  };
  const follow = (field: typeof key) => (event: { currentTarget: { value: string } }) => {
    [field.value, problem.value] = [event.currentTarget.value, ""];
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent) => {
    if (text.value !== "" && document.hasFocus() && !row.current?.contains(relatedTarget as Node)) add(false);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Escape" || key.value + text.value === "") return;
    event.preventDefault();
    clear();
  };
  const onSubmit = (event: Event) => {
    event.preventDefault();
    add(true);
  };
  return (
    <form
      class="property"
      ref={row}
      data-draft={text.value === "" ? undefined : ""}
      onFocusOut={onFocusOut}
      onKeyDown={onKeyDown}
      onSubmit={onSubmit}
    >
      <input
        aria-label="New key"
        placeholder="New key"
        list={keysList(item)}
        autocomplete="off"
        value={key.value}
        onInput={follow(key)}
        onKeyDown={(event) => submitOnEnter(event, () => row.current?.querySelector("textarea")?.focus())}
      />
      <textarea
        rows={1}
        dir="auto"
        aria-label="New value"
        placeholder="Value"
        aria-invalid={problem.value !== ""}
        aria-describedby={problem.value ? problemId : undefined}
        value={text.value}
        onInput={follow(text)}
        onKeyDown={(event) => submitOnEnter(event, () => add(true))}
      />
      <KindChoice
        label="Kind of the new value"
        kind={kind()}
        choose={(chosen) => {
          [chosenKind.value, problem.value] = [chosen, ""];
        }}
      />
      <button type="submit" aria-label="Add property" title="Add">
        +
      </button>
      <Problem id={problemId} words={problem.value} />
    </form>
  );
}

function KindChoice({ label, kind, choose }: { label: string; kind: string; choose(kind: string): void }) {
  return (
    <select aria-label={label} value={kind} onChange={({ currentTarget }) => choose(currentTarget.value)}>
      {KINDS.map(([value, name]) => (
        <option key={value} value={value}>
          {name}
        </option>
      ))}
    </select>
  );
}

function keysList(item: Item): string {
  return `${isNode(item) ? "node" : "relationship"}-keys-in-use`;
}

function freeKey(item: Item, given: string): string {
  const key = given.trim();
  if (key === "") throw new Error("a property needs a key.");
  if (Object.hasOwn(item.properties, key)) throw new Error(`there is a property ${quote(key)} already.`);
  return key;
}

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
import { useDraft } from "./drafts.js";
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

/** The arrow keys choose each kind on their way. Each starts from the same text, or "1.10" would come back as "1.1". */
interface Conversion {
  readonly from: string;
  readonly kind: string;
  /** The value that it gave. Once the property has another, the conversion is forgotten. */
  readonly result: string;
}

function spelling({ value, type }: Typed): string {
  return `${kindOf(value, type)} ${asDrawn(value, type)}`;
}

function Property({ editor, item, name, onRename }: PropertyProps) {
  const typed = typedAt(item, name) as Typed;
  const text = asDrawn(typed.value, typed.type);
  /** A kind that was chosen, and that the value does not fit yet. */
  const wanted = useSignal<{ kind: string; problem: string } | undefined>(undefined);
  useDraft(() => wanted.value && `Kind of ${name}: ${wanted.value.kind}`);
  const lastConversion = useSignal<Conversion | undefined>(undefined);
  const conversion = lastConversion.value?.result === spelling(typed) ? lastConversion.value : undefined;
  const kind = wanted.value?.kind ?? conversion?.kind ?? kindOf(typed.value, typed.type);
  const save = (value: Typed, joinsLastStep = false) => {
    editor.change("change a value", setValues(item, [[name, value]]), { joinsLastStep });
    wanted.value = undefined;
  };
  const valueField = useField({
    label: `Value of ${name}`,
    value: text,
    save: (given) => save(typedValue(given, kind)),
    problem: wanted.value?.problem,
  });
  const chooseKind = (chosen: string) => {
    const from = valueField.draft ?? conversion?.from ?? text;
    try {
      const converted = typedValue(from, chosen);
      save(converted, from === conversion?.from && editor.history.toUndo.value === "change a value");
      valueField.drop();
      lastConversion.value = { from, kind: chosen, result: spelling(converted) };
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
    wanted.value = undefined;
    editor.change("remove a property", setValues(item, [[name, undefined]]));
    document.querySelector<HTMLElement>("form.property input")?.focus({ preventScroll: true });
  };
  const dropKindOnEscape = ({ key }: KeyboardEvent) => {
    if (key === "Escape") wanted.value = undefined;
  };
  return (
    <div class="property" onKeyDownCapture={dropKindOnEscape}>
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
  const isEmpty = () => key.value === "" && text.value === "";
  useDraft(() => (isEmpty() ? undefined : `${key.value || "(no key)"}: ${text.value || "(no value)"}`));
  const clear = () => {
    for (const field of [key, text, problem]) field.value = "";
    chosenKind.value = undefined;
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
    if (event.key !== "Escape" || isEmpty()) return;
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
      data-draft={isEmpty() ? undefined : ""}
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

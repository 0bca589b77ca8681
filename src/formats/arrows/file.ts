import { lazily } from "../../model/collections.js";
import type { Artefact, GraphNode } from "../../model/types.js";
import { isRecord } from "../../model/values/properties.js";
import { jsonIn } from "../json.js";
import { embeddedIn } from "./embedded.js";
import type { Form } from "./form.js";
import type { RawObject } from "./read/document.js";
import { unwrapped } from "./read/document.js";
import type { ReadDrawing } from "./read/read.js";

/** An Arrows file as it was read. */
export interface ArrowsFile extends ReadDrawing {
  readonly text: string;
}

/** The nodes of a file as its JSON has them, by id, and its relationships in their order. */
export const itemsIn = lazily(({ text }: Pick<ArrowsFile, "text">) => {
  const { nodes, relationships } = (unwrapped(jsonIn(text)) ?? {}) as {
    nodes?: RawObject[];
    relationships?: RawObject[];
  };
  return {
    nodes: new Map(nodes?.map((node) => [String(node.id), node])),
    relationships: relationships ?? [],
  };
});

/** The uuids of the nodes that hold a copy of a file's details. */
export function detailsNodesIn(file: ArrowsFile): string[] {
  const { nodes } = itemsIn(file);
  return file.artefact.graph.nodes.flatMap(({ id, uuid }) =>
    embeddedIn(nodes.get(id))?.details ? uuid : [],
  );
}

/** Whether a node of a file may be written with its name as its caption. A name that shows as a property stays one. */
export function nameMayBeCaption(file: ArrowsFile, node: GraphNode | undefined, form: Form): boolean {
  const properties = node && itemsIn(file).nodes.get(node.id)?.properties;
  if (isRecord(properties) && Object.hasOwn(properties, "name")) return false;
  return form.captionsAreNames || (node !== undefined && Object.hasOwn(node.properties, "name"));
}

/** The form that a file has once it is stamped. A drawing's captions become names only when that is asked for. */
export function stampedForm(
  { form, artefact }: { form: Form; artefact: Artefact },
  captionAs?: string,
): Form {
  if (form.kind === "data") return form;
  const showsBaseLabel = form.showsBaseLabel && artefact.baseLabel !== null;
  return { kind: "drawing", captionsAreNames: form.captionsAreNames || captionAs === "name", showsBaseLabel };
}

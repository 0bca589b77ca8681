import type { Warnings } from "../../../model/results/warnings.js";
import { NUMBER_LOSSES } from "../../json-numbers.js";

/** The text of each warning that reading a drawing can give, by its code. */
export const WARNING_TEXTS = {
  ...NUMBER_LOSSES,
  stray_white_space: "Names start or end with white space, and were kept as typed",
  empty_label: "Empty labels were dropped",
  empty_key: 'Properties without a key were dropped if blank, and otherwise kept under "unnamed"',
  nested_value: "Values that Neo4j cannot store (objects, mixed lists) became JSON text",
  source_uuid: 'Values of "uuid" that are no UUIDv7, or are repeated, moved to "sourceUuid"',
  duplicate_relationship_id: "Relationships that repeat an id got a new one",
  unread_field: 'Fields outside "properties" are kept in Arrows output, but are not part of the graph',
  kind_changed: "Edited values no longer fit their kind, and were kept as they were typed",
  caption_differs: 'Captions differ from the property "name", which is what a database gets; make them agree',
  blank_node: "Blank nodes that arrows.app put on a new canvas were left out",
  details_lost:
    "The nodes that carried the drawing's uuid, title and description were all deleted, so it has none",
  pasted_details:
    "These nodes were pasted from another drawing, so this one does not take the uuid and details of",
  other_details: "Several drawings share this canvas. It has the details of the first, and not those of",
};

export type ArrowsWarnings = Warnings<keyof typeof WARNING_TEXTS>;

/** The roles that a user can give to a column. */
export const NAMED_ROLES = ["id", "name", "labels", "from", "to", "type"] as const;
export type NamedRole = (typeof NAMED_ROLES)[number];

/** The delimiters that the command takes by name, since a shell or a list would take the characters for its own. */
export const DELIMITER_NAMES: Readonly<Record<string, string>> = {
  comma: ",",
  semicolon: ";",
  tab: "\t",
  bar: "|",
  space: " ",
};

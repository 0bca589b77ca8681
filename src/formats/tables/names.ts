/** The roles that a user can give to a column. */
export const NAMED_ROLES = ["id", "name", "labels", "from", "to", "type"] as const;
export type NamedRole = (typeof NAMED_ROLES)[number];

/**
 * The names by which the command takes delimiters. The characters themselves mean something else to a shell, or in a
 * list of settings.
 */
export const DELIMITER_NAMES: Readonly<Record<string, string>> = {
  comma: ",",
  semicolon: ";",
  tab: "\t",
  bar: "|",
  space: " ",
};

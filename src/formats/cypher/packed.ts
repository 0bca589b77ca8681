/** A value that the Neo4j driver can send. */
export type CypherParameter =
  | string
  | number
  | bigint
  | boolean
  | readonly CypherParameter[]
  | { readonly [key: string]: CypherParameter };

/** Values to send, and the Cypher that turns them back into what they stand for. */
export interface Packed {
  readonly expression: string;
  readonly value: CypherParameter;
}

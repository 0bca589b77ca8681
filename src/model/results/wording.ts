/** A message whose advice differs by reader: a program is told of options, and a person at a shell of flags. */
export interface Wording {
  readonly forProgram: string;
  readonly forCommand: string;
  /** Flags with which the command that failed would work. */
  readonly retryWith?: readonly string[];
}

/** Plain text reads the same to both. */
export type Message = string | Wording;

/** Kept beside errors, warnings and cautions, so that their public fields stay as programs know them. */
const WORDINGS = new WeakMap<object, readonly Message[]>();

/** A piece of advice in its two spellings. */
export function hint(forProgram: string, forCommand: string): Wording {
  return { forProgram, forCommand };
}

/** A template whose parts may be hints. The other parts, users' text among them, are never changed. */
export function worded(literals: TemplateStringsArray, ...parts: readonly (Message | number)[]): Wording {
  const messages = parts.map((part) => (typeof part === "number" ? String(part) : part));
  const spelled = (spell: (message: Message) => string) =>
    String.raw({ raw: literals }, ...messages.map(spell));
  const retryWith = messages.map(retryFlags).find(Boolean);
  return { forProgram: spelled(forProgram), forCommand: spelled(forCommand), retryWith };
}

export function forProgram(message: Message): string {
  return typeof message === "string" ? message : message.forProgram;
}

export function forCommand(message: Message): string {
  return typeof message === "string" ? message : message.forCommand;
}

export function retryFlags(message: Message): readonly string[] | undefined {
  return typeof message === "string" ? undefined : message.retryWith;
}

/** Gives a warning or a caution its `message`. */
export function withMessage<const T extends object>(fields: T, message: Message): T & { message: string } {
  const holder = { ...fields, message: forProgram(message) };
  keepWording(holder, [message]);
  return holder;
}

export function keepWording(holder: object, messages: readonly Message[]): void {
  if (messages.some((message) => typeof message !== "string")) WORDINGS.set(holder, messages);
}

/** The message of an error, a warning or a caution, with its hints. */
export function messageOf(holder: { readonly message: string }): Message {
  return WORDINGS.get(holder)?.[0] ?? holder.message;
}

/** The reasons of an `InvalidError`, with their hints. */
export function reasonsOf(error: { readonly reasons: readonly string[] }): readonly Message[] {
  return WORDINGS.get(error) ?? error.reasons;
}

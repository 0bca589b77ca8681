import { firstFew } from "./messages.js";
import { type Message, withMessage, worded } from "./wording.js";

/** Something that is worth knowing, but is not a failure. There is one for each cause, however often that occurs. */
export interface Warning {
  /** Names the cause, such as `property_conflict`. Codes do not change, so a program can switch on them. */
  readonly code: string;
  /** What happened, in words. */
  readonly message: string;
}

/** Options of every function that can warn. */
export interface WarningOptions {
  /** Receives warnings. The library itself never prints. */
  readonly onWarning?: (warning: Warning) => void;
}

/** Gathers the places where each cause occurs, to give one warning a cause. */
export class Warnings<Code extends string> {
  private readonly places = new Map<Code, string[]>();

  constructor(private readonly causes: Readonly<Record<Code, Message>>) {}

  add(code: Code, place: string): void {
    const places = this.places.get(code);
    if (places) places.push(place);
    else this.places.set(code, [place]);
  }

  report(options: WarningOptions | undefined): void {
    for (const [code, places] of this.places) {
      options?.onWarning?.(withMessage({ code }, worded`${this.causes[code]}: ${firstFew(places)}`));
    }
  }
}

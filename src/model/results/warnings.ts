import { firstFew } from "./messages.js";
import { type Message, withMessage, worded } from "./wording.js";

/** Something worth knowing that is no failure. One is given for each cause, however often it occurs. */
export interface Warning {
  /** Stable, for programs to switch on. */
  readonly code: string;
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

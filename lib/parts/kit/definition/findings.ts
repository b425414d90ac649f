import type { Limit } from './limits';
import type { ParamValue } from './params';
import type { WiredPart, Wiring } from './wiring';

export type Severity = 'error' | 'warning' | 'note';

/** What a part's rules see of the drawing. */
export interface Surroundings extends Wiring {
  /** Every fitted part. */
  readonly parts: readonly WiredPart[];
  readonly grounds: readonly string[];
}

export interface Change {
  readonly ref: string;
  readonly param: string;
  readonly value: ParamValue;
}

/** A rule that the design breaks. */
export interface Breach {
  readonly severity: Severity;
  /** Never changes: scripts and saved waivers rely on it. */
  readonly rule: string;
  readonly parts: readonly string[];
  /** The pin or the quantity, where one rule can find several things on the same parts. */
  readonly subject?: string;
  readonly message: string;
  readonly value?: number;
  readonly limit?: number;
  readonly unit?: string;
  readonly source?: string;
  readonly remedy?: string;
  /** The remedy, where it is one value. */
  readonly change?: Change;
  /** The reference of the part whose two ends are to be swapped, where that is the remedy. */
  readonly turnRound?: string;
}

/** Rules that could not look at the design, so that "no findings" never stands for "not looked at". */
export interface Unchecked {
  readonly notChecked: string;
}

export type Outcome = Breach | Unchecked;

/** A range that a part must keep to once the supply has settled, though it survives outside it. */
export interface OperatingLimit extends Omit<Limit, 'derating' | 'ratedBy'> {
  readonly rule: string;
  readonly severity: Severity;
  readonly side: 'floor' | 'ceiling';
  readonly remedy: string;
}

import type { Series } from '../../../units';
import type { Values } from './params';
import type { Roles } from './roles';

/** A fitted component as the netlist has it: a divider is its two resistors. */
export interface WiredPart {
  readonly ref: string;
  readonly roles: Roles;
  readonly values: Values;
  /** The name of the net at each pin. */
  readonly nets: Readonly<Record<string, string>>;
}

/** The drawing as one part sees it: through the nets, never by references. */
export interface Wiring {
  readonly self: WiredPart;
  /** °C. */
  readonly ambient: number;
  /** The other parts' pins on a net. */
  on(net: string): readonly { readonly part: WiredPart; readonly pin: string }[];
}

/** A figure that follows from the drawing: the string current that a resistor sets. */
export interface Derived {
  readonly label: string;
  readonly unit: string;
  readonly value: number;
  /** The references of other parts at which it is shown too. */
  readonly alsoAt?: readonly string[];
  /** The least and the most that the part can give, whatever the parts around it ask for. */
  readonly reach?: { readonly min?: number; readonly max: number };
  /** How to get a wanted value instead. */
  readonly inverse?: {
    readonly ref: string;
    readonly param: string;
    /** The exact value of that parameter. It is then rounded as `series` says. */
    solve(wanted: number): number;
    readonly series?: Series | 'whole';
  };
}

import type { Condition, NodeName, Signal } from './types';

interface TwoTerminal {
  /**
   * It is unique in the circuit, and the same after a recompile, since checkpoints store values by
   * it.
   */
  readonly id: string;
  /** The user knows the part that this element belongs to by this name. */
  readonly part: string;
  readonly plus: NodeName;
  readonly minus: NodeName;
}

/**
 * There are five primitives. Current is positive from `plus` through the element to `minus`.
 * Diodes, switches, sinks and controlled sources are sources whose `value` depends on the circuit.
 */
export type Element = TwoTerminal &
  (
    | { readonly kind: 'resistor'; readonly ohms: number }
    | { readonly kind: 'capacitor'; readonly farads: number; readonly initial?: number }
    | {
        readonly kind: 'inductor';
        readonly henries: number;
        readonly initial?: number;
        /**
         * Beyond ±`amps` the incremental inductance is `henries`. A coupled inductor cannot have
         * this.
         */
        readonly saturation?: { readonly amps: number; readonly henries: number };
      }
    | { readonly kind: 'voltage'; readonly value: Signal }
    | { readonly kind: 'current'; readonly value: Signal }
  );

/**
 * A coupling is a mutual inductance of k × √(L1 × L2) between two inductors, dotted at their `plus`
 * ends.
 */
export interface Coupling {
  readonly part: string;
  readonly inductors: readonly [string, string];
  readonly k: number;
}

/**
 * Reports an event each time that `when` rises. The message is the cause, read off the named
 * signals in `when`, then ", so " and the consequence.
 */
export interface Monitor {
  readonly part: string;
  /** This says what sort of event it is. The solver only passes the word on. */
  readonly kind: string;
  readonly channel?: number;
  readonly when: Condition;
  /** An example is "string 2 is off". */
  readonly consequence: string;
}

/**
 * This is a signal with logic or memory that no element depends on, but that a probe may ask for.
 */
export interface Output {
  readonly part: string;
  readonly signal: Signal;
}

export interface Circuit {
  readonly elements: readonly Element[];
  readonly couplings?: readonly Coupling[];
  readonly monitors?: readonly Monitor[];
  readonly outputs?: readonly Output[];
  /** Straight segments cannot follow these parts closely enough. */
  readonly smoothParts?: readonly string[];
  /** An island with no element to ground is measured from the first of these nodes that it holds. */
  readonly references?: readonly NodeName[];
}

import type { Condition, Element, Monitor, NodeName, Signal } from '../../solver/language';
import type { VendorModel } from '../../spice';
import type { Derived, Wiring } from './derived';
import type { EventKind } from './events';
import type { Limit, PartProbes } from './limits';
import type { Packaging } from './packages';
import type { Roles } from './roles';
import type { OperatingLimit, Outcome, Surroundings } from './rules/finding';
import type { PartSymbol } from './symbol';

/** A number in its unit (an SI base unit, °C, %, ° or mm²), with where it comes from. */
export interface NumberParam {
  readonly type?: 'number';
  readonly label: string;
  readonly unit: string;
  /** For a datasheet figure, its typical value. */
  readonly default: number;
  /** What a user may enter. */
  readonly above?: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  readonly integer?: boolean;
  /** What 0 stands for, where it is no quantity: "not stated". */
  readonly zero?: string;
  /** The datasheet's limits. One that the maker omits stays absent. */
  readonly min?: number;
  readonly max?: number;
  /** The datasheet's table, or the reason for an assumption. */
  readonly source?: { readonly datasheet: string } | { readonly assumed: string };
  /** True if it can change at a time: `--set I1=3@400m`. */
  readonly steppable?: boolean;
  /** An operating condition that gets a slider. With no `to`, the range ends at twice its value. */
  readonly slider?: {
    readonly role: 'mains' | 'load' | 'dimming';
    readonly from: number;
    readonly to?: number;
  };
  /** The inspector's heading. Parameters with none come first. */
  readonly group?: string;
}

export interface TextParam {
  readonly type: 'text';
  readonly label: string;
  readonly default: string;
  /** The only values allowed. */
  readonly choices?: readonly string[];
  /** Says what is wrong with a value. */
  readonly check?: (text: string) => string | undefined;
  readonly group?: string;
}

export type Param = NumberParam | TextParam;
export type Params = Readonly<Record<string, Param>>;
export type ParamValue = number | string;
export type Values<P extends Params = Params> = {
  readonly [K in keyof P]: P[K] extends TextParam
    ? string
    : P[K] extends NumberParam
      ? number
      : ParamValue;
};

/** By parameter, how far a figure differs from unit to unit. A limit that is absent is the value. */
export type Ranges = Record<string, { min?: number; max?: number }>;

/** A fault that the part's own model carries out, such as three shorted LEDs. */
export interface PartFault {
  readonly kind: string;
  readonly amount?: number;
  readonly active: Condition;
}

/** What a model is built with. Element and node names are private to the part. */
export interface ModelContext<P extends Params = Params> {
  readonly values: Values<P>;
  /** °C. */
  readonly ambient: number;
  /** The node at a pin. A pin with no wire has a node of its own. */
  pin(name: string): NodeName;
  /** A node inside the part. */
  node(name: string): NodeName;
  /** A steppable parameter through time: its value from t = 0, then each step. */
  steps(name: keyof P & string): readonly { readonly time: number; readonly value: number }[];
  readonly faults: readonly PartFault[];
  /** When two of its pins are joined, by the wiring or by a fault. Undefined if they never are. */
  joined(a: string, b: string): Condition | undefined;
  resistor(name: string, plus: NodeName, minus: NodeName, ohms: number): Element;
  capacitor(
    name: string,
    plus: NodeName,
    minus: NodeName,
    farads: number,
    initial?: number,
  ): Element;
  inductor(
    name: string,
    plus: NodeName,
    minus: NodeName,
    henries: number,
    saturation?: { amps: number; henries: number },
  ): Element;
  voltageSource(name: string, plus: NodeName, minus: NodeName, value: Signal | number): Element;
  /** The current flows from `plus` through the source to `minus`. */
  currentSource(name: string, plus: NodeName, minus: NodeName, value: Signal | number): Element;
  event(monitor: Omit<Monitor, 'part'> & { readonly kind: EventKind }): void;
  /** A SPICE model, with its pins on these nodes. */
  include(model: VendorModel, nodes: readonly NodeName[]): void;
}

/** What a model shows besides the voltages and currents at its pins. */
export interface Readouts {
  /** `tj(U1)`: the °C at which the die settles, with the power that it now burns. */
  readonly junctionTemperature?: Signal;
  /** `tdie(U1)`: the °C that the die has got to, as it heats from the ambient. */
  readonly dieTemperature?: Signal;
  /** By pin, the current that the settings and the dimming inputs ask of each LED sink. */
  readonly askedOfSinks?: Readonly<Record<string, Signal>>;
  /** The first that is true is the part's state. */
  readonly states?: readonly {
    readonly name: string;
    readonly tone: 'good' | 'idle' | 'fault';
    readonly when: Condition;
  }[];
  /** The outputs among which the part shares the pulses of one transformer. */
  readonly pulses?: readonly PulsedOutput[];
}

export interface PulsedOutput {
  /** As a probe names it after the reference: `CV1`. */
  readonly output: string;
  /** `feeding(U1.CV1)`: the pulse that is under way is for this output. */
  readonly feeding: Condition;
  /** `pulserate(U1.CV1)`, in Hz. */
  readonly rate: Signal;
  /** `pulselimit(U1.CV1)`: the rate above which the part's power limit acts. */
  readonly limit?: Signal;
}

/** What a chip survives, from its datasheet. */
export interface AbsoluteMaximum {
  readonly source: string;
  /** The pin from which the voltages are measured. */
  readonly reference: string;
  readonly pins: Readonly<Record<string, { readonly min?: number; readonly max?: number }>>;
  /** °C. */
  readonly junctionTemperature?: number;
  /** Watts, continuous, at 25 °C ambient. */
  readonly power?: number;
}

export type Category =
  'Controllers' | 'Passives' | 'Semiconductors' | 'Sources and loads' | 'Connections';

export interface PartDefinition<P extends Params = Params> {
  /** Stored in project files, so it never changes. */
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly category: Category;
  readonly keywords?: readonly string[];
  /** References start with it. Empty for grounds and labels, which have none. */
  readonly prefix: string;
  readonly params: P;
  /**
   * The values that the editor writes into a new part, so that new parts make a converter that works.
   * A parameter's `default` is what a saved file means by leaving it out, so that can never change.
   */
  readonly placedWith?: Partial<Values<P>>;
  /** The parameter that `--set R1=160k` means. */
  readonly main?: keyof P & string;
  /** False for a parameter that does not apply, such as the turns of an absent winding. */
  applies?(name: string, values: Values<P>): boolean;
  /** Says what is wrong with values that are each allowed, but not together. */
  check?(values: Values<P>): string | undefined;
  /**
   * A block of several components, each with a reference of its own: a divider's two resistors.
   * Each is a part of `type` whose main value is this block's `param`, and `pins` maps its pins to
   * the block's. Its other parameters are the block's of the same name, or as `renamed` maps them.
   */
  readonly members?: readonly {
    readonly type: string;
    readonly param: keyof P & string;
    readonly pins: Readonly<Record<string, string>>;
    readonly renamed?: Readonly<Record<string, keyof P & string>>;
  }[];
  /** What it is to the rules and the analyses, and by which pins. */
  roles?(values: Values<P>): Roles;
  /** For a ground or a label: the name that it gives to the net at its one pin. */
  netName?(values: Values<P>): string;
  /**
   * For a part of more than two pins, those of its main current: what `i(Q1)`, `Q1:open` and
   * `Q1:short` mean.
   */
  readonly path?: readonly [from: string, to: string];
  /** True for sources and loads, which are on no board. */
  readonly simulationOnly?: boolean;
  /** True for such a part that stands in a wire: on the board, its pins are one net. */
  readonly joinsPins?: boolean;
  readonly absoluteMaximum?: AbsoluteMaximum;
  /** The farads that are left across the gap when the part breaks open, if they matter. */
  strayWhenOpen?(values: Values<P>): number | undefined;
  /** How its pins come out on the pads of a footprint. */
  packaging?(values: Values<P>): Packaging;
  symbol(values: Values<P>): PartSymbol;
  /** The text under the reference on the drawing: one line for each member, or any number. */
  caption(values: Values<P>): readonly string[];
  /** Faults of its own, by the name that `--fault` takes; `amount` is the largest that may follow "=". */
  faults?(values: Values<P>): readonly { kind: string; label: string; amount?: number }[];
  /** What its values and those of the parts around it give, before any run. */
  derived?(wiring: Wiring, values: Values<P>): readonly Derived[];
  /** What it can be stressed by, besides its `absoluteMaximum`. */
  limits?(probes: PartProbes, values: Values<P>): readonly Limit[];
  /** Its datasheet's rules that the drawing alone can be held against. */
  rules?(around: Surroundings, values: Values<P>): readonly Outcome[];
  /** The ranges that it must keep to once the supply has settled, which only a run can show. */
  operatingLimits?(
    probes: PartProbes,
    values: Values<P>,
    wiring: Wiring,
  ): readonly OperatingLimit[];
  /** Sets of pins that are insulated from each other and from the rest. */
  isolated?(values: Values<P>): readonly (readonly string[])[];
  /** What a real one loses and its model does not. */
  readonly lossesLeftOut?: readonly string[];
  model?(context: ModelContext<P>): Readouts | void;
}

/** Checks a definition against its own parameters, then forgets their names, as the catalogue must. */
export const definePart = <const P extends Params>(definition: PartDefinition<P>): PartDefinition =>
  definition as unknown as PartDefinition;

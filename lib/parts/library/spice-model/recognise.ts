import type { VendorModel } from '../../../spice';
import { isLead, pathsFrom, type Path } from './paths';

/** The roles that a pasted model can have, each with its pins in order. */
export const ROLE_PINS = {
  rectifier: ['anode', 'cathode'],
  zener: ['anode', 'cathode'],
  string: ['anode', 'cathode'],
  bridge: ['plus', 'one input', 'the other input', 'minus'],
  switch: ['drain', 'gate', 'source'],
  'p-switch': ['drain', 'gate', 'source'],
  optocoupler: ['anode', 'cathode', 'collector', 'emitter'],
  reference: ['cathode', 'anode', 'reference'],
  resistor: ['one end', 'the other end'],
  inductor: ['one end', 'the other end'],
  capacitor: ['one end', 'the other end'],
} as const;

export type ModelRole = keyof typeof ROLE_PINS;

export interface Recognised {
  readonly role: ModelRole;
  /** Places in the model's list of pins, in the order of `ROLE_PINS`. */
  readonly pins: readonly number[];
}

/** The current at which a Zener voltage is usually given. */
const TEST_AMPS = 5e-3;
/** No rectifier is sold for less, nor does one drop as much at the test current as a white LED. */
const LEAST_RECTIFIER_VOLTS = 15;
const LEAST_LED_VOLTS = 2;
const ZENER_NAMES =
  /zener|tvs|^d?_?(di_)?(bz[a-z]|mm[3s]z|1n47[2-6]|1n5[23]\d\d|sm[abc]j|p[46]ke|1.?5ke)/i;

const PIN_NAMES: Partial<Record<ModelRole, readonly RegExp[]>> = {
  switch: [/^(d|drain)$/i, /^(g|gate)$/i, /^(s|source)$/i],
  optocoupler: [/^(a|anode)$/i, /^(k|cathode)$/i, /^(c|collector)$/i, /^(e|emitter)$/i],
  reference: [/^(k|c|cathode)$/i, /^(a|anode)$/i, /^(r|ref|reference)$/i],
};

/** The way from one pin to another, by their places. */
export const pathBetween = (
  model: VendorModel,
  from: number,
  to: number,
  amps = TEST_AMPS,
): Path | undefined => pathsFrom(model, model.inside.pins[from], amps).get(model.inside.pins[to]);

function byPinNames({ pins: names }: VendorModel): Recognised | undefined {
  for (const [role, patterns] of Object.entries(PIN_NAMES)) {
    const pins = patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));
    if (!pins.includes(-1)) return { role: role as ModelRole, pins };
  }
  return undefined;
}

function asPassive(model: VendorModel): Recognised {
  const kinds = new Set(model.inside.elements.map(({ kind }) => kind));
  const pins = [0, 1];
  if (!pathBetween(model, 0, 1))
    return { role: kinds.has('capacitor') ? 'capacitor' : 'resistor', pins };
  return { role: kinds.has('inductor') ? 'inductor' : 'resistor', pins };
}

function asDiode(model: VendorModel): Recognised | undefined {
  const ways = [pathBetween(model, 0, 1), pathBetween(model, 1, 0)];
  const anode = (ways[0]?.volts ?? Infinity) <= (ways[1]?.volts ?? Infinity) ? 0 : 1;
  const pins = [anode, 1 - anode];
  const [forward, reverse] = pins.map((pin) => ways[pin]);
  if (!forward || isLead(forward)) return undefined;
  const types = model.inside.diodes.map(({ type }) => type ?? '');
  // Two Zener diodes back to back break down either way.
  const isZener =
    forward.broken.length > 0 ||
    [model.name, ...types].some((word) => ZENER_NAMES.test(word)) ||
    (reverse !== undefined && reverse.broken.length === 0);
  if (isZener) return { role: 'zener', pins };
  if (types.includes('led') || forward.volts >= LEAST_LED_VOLTS) return { role: 'string', pins };
  const isLow =
    (reverse?.volts ?? Infinity) < LEAST_RECTIFIER_VOLTS && types.every((type) => !type);
  return { role: isLow ? 'zener' : 'rectifier', pins };
}

/** The pin from which only leads run to a node inside, or -1. */
function pinAt(model: VendorModel, node: string): number {
  const ways = pathsFrom(model, node, TEST_AMPS);
  const ohms = model.inside.pins
    .map((pin) => ways.get(pin))
    .map((way) => (way && isLead(way) ? way.ohms : Infinity));
  return Math.min(...ohms) < Infinity ? ohms.indexOf(Math.min(...ohms)) : -1;
}

function asSwitch(model: VendorModel): Recognised | undefined {
  for (const { drain, source, channel } of model.inside.transistors) {
    const [top, bottom] = [drain, source].map((node) => pinAt(model, node));
    if (top < 0 || bottom < 0 || top === bottom) continue;
    // Of three pins the third is the gate, even where a controlled source stands before it.
    return { role: channel === 'n' ? 'switch' : 'p-switch', pins: [top, 3 - top - bottom, bottom] };
  }
  return undefined;
}

/** For each pin, the others to which it conducts through diodes, forwards. */
const conduction = (model: VendorModel): number[][] =>
  model.pins.map((_, from) =>
    [...model.pins.keys()].filter((to) => {
      const way = to === from ? undefined : pathBetween(model, from, to);
      return way !== undefined && way.forward.length > 0 && way.broken.length === 0;
    }),
  );

function asBridge(model: VendorModel): Recognised | undefined {
  const counts = conduction(model).map((pins) => pins.length);
  const pins = [...counts.keys()].sort((a, b) => counts[a] - counts[b]);
  return pins.map((pin) => counts[pin]).join() === '0,1,1,3' ? { role: 'bridge', pins } : undefined;
}

/** A diode between two pins, from which no current reaches the other two. */
function asOptocoupler(model: VendorModel): Recognised | undefined {
  const reached = conduction(model);
  const anode = reached.findIndex((pins) => pins.length === 1);
  if (anode < 0 || !model.inside.hasControlled) return undefined;
  const led = [anode, reached[anode][0]];
  const others = [...model.pins.keys()].filter((pin) => !led.includes(pin));
  if (others.some((pin) => pathBetween(model, anode, pin))) return undefined;
  const collector = model.inside.transistors.map(({ drain }) => pinAt(model, drain)).at(0);
  return {
    role: 'optocoupler',
    pins: [...led, ...(collector === others[1] ? others.reverse() : others)],
  };
}

/** Tracing takes long in a larger model, which is a whole chip and none of these roles. */
const MOST_ELEMENTS = 400;

/** What a model is, as far as its diodes, its transistors and the names of its pins tell. */
export function recognise(model: VendorModel): Recognised | undefined {
  const { diodes, transistors, hasControlled, elements } = model.inside;
  const named = byPinNames(model);
  if (elements.length > MOST_ELEMENTS) return named;
  if (model.pins.length === 2 && transistors.length === 0) {
    if (diodes.length > 0) return asDiode(model);
    const isPassive =
      !hasControlled && elements.every(({ kind }) => kind !== 'voltage' && kind !== 'current');
    return isPassive ? asPassive(model) : undefined;
  }
  if (named && named.role !== 'switch') return named;
  if (model.pins.length === 4) return asBridge(model) ?? asOptocoupler(model) ?? named;
  return (model.pins.length === 3 ? asSwitch(model) : undefined) ?? named;
}

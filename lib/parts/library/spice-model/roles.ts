import type { ModelRatings, VendorModel } from '../../../spice';
import { stated, type Roles, type StringRole } from '../../kit/definition/roles';
import { pathBetween, recognise, ROLE_PINS, type ModelRole, type Recognised } from './recognise';
import { pinNames } from './symbol';

/** The fields by which a user says what a model is, and what it can take. */
export interface Stated {
  readonly role: string;
  readonly rolePins: string;
  readonly ratedVoltage: number;
  readonly ratedCurrent: number;
}

export const ROLE_CHOICES = ['auto', ...Object.keys(ROLE_PINS), 'none'];

const RECTIFIER_AMPS = 1;
/** Where a model gives no current, that of the LEDs in a monitor's backlight. */
const STRING_AMPS = 0.08;

const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);

const recognised = new WeakMap<VendorModel, Recognised | undefined>();

/** The role that is stated, or else read. `problem` says why a stated one does not fit. */
export function roleOf(
  model: VendorModel,
  fields: Pick<Stated, 'role' | 'rolePins'>,
): { found?: Recognised; problem?: string } {
  if (!recognised.has(model)) recognised.set(model, recognise(model));
  const read = recognised.get(model);
  const role = fields.role === 'auto' ? read?.role : (fields.role as ModelRole | 'none');
  if (role === undefined || role === 'none') return {};
  const [wanted, names] = [ROLE_PINS[role], pinNames(model)];
  const given = wordsOf(fields.rolePins).map((name) => names.indexOf(name.toUpperCase()));
  const isAsRead = read !== undefined && ROLE_PINS[read.role].join() === wanted.join();
  const pins = given.length > 0 ? given : isAsRead ? read.pins : [...names.keys()];
  if (pins.length === wanted.length && new Set(pins).size === pins.length && !pins.includes(-1))
    return { found: { role, pins } };
  return {
    problem: `For the role "${role}", list its pins in this order: ${wanted.join(', ')}. The model has ${names.join(', ')}.`,
  };
}

const lowest = (
  all: readonly ModelRatings[],
  quantity: keyof ModelRatings,
): ModelRatings[typeof quantity] =>
  all
    .flatMap((ratings) => ratings[quantity] ?? [])
    .sort((a, b) => a.value - b.value)
    .at(0);

/** The ratings among the model's own parameters, of the devices that do the work of its role. */
export function ownRatings(model: VendorModel, { role, pins }: Recognised): ModelRatings {
  const [first, last] = [pins[0], pins[pins.length - 1]];
  if (role === 'switch' || role === 'p-switch') {
    const all = model.inside.transistors.map(({ ratings }) => ratings);
    // In a vendor's MOSFET it is the body diode that has the breakdown voltage.
    const body =
      role === 'switch' ? pathBetween(model, first, last) : pathBetween(model, last, first);
    const diodes = body?.broken.length === 1 ? [{ volts: body.broken[0].ratings.volts }] : [];
    return {
      volts: lowest([...all, ...diodes], 'volts'),
      amps: lowest(all, 'amps'),
      watts: lowest(all, 'watts'),
    };
  }
  if (role === 'bridge') {
    // Each of its diodes is rated for its own half of the mean current, so the whole is held to
    // twice that rating.
    const all = model.inside.diodes.map(({ ratings }) => ratings);
    const amps = lowest(all, 'amps');
    return { volts: lowest(all, 'volts'), amps: amps && { ...amps, value: 2 * amps.value } };
  }
  const all = pathBetween(model, first, pins[1])?.forward.map(({ ratings }) => ratings) ?? [];
  const isSingle = all.length === 1;
  const way = role === 'rectifier' ? pathBetween(model, pins[1], first) : undefined;
  const breakdown = way && { volts: { key: 'BV', value: way.volts } };
  return {
    volts:
      role === 'rectifier'
        ? lowest([...(isSingle ? all : []), breakdown ?? {}], 'volts')
        : undefined,
    amps: lowest(all, 'amps'),
    watts: isSingle && role !== 'optocoupler' ? all[0].watts : undefined,
  };
}

const faradsIn = ({ inside }: VendorModel): number =>
  Math.max(
    0,
    ...inside.elements.map((element) => (element.kind === 'capacitor' ? element.farads : 0)),
  );

function stringCurve(
  model: VendorModel,
  [anode, cathode]: readonly number[],
  amps: number,
): Omit<StringRole, 'anode' | 'cathode'> {
  const { volts = NaN, ohms = 0, forward = [] } = pathBetween(model, anode, cathode, amps) ?? {};
  return {
    amps,
    volts,
    junctionVolts: forward.reduce((total, diode) => total + diode.junctionVolts, 0),
    ohms: forward.reduce((total, diode) => total + diode.ohms, ohms),
    voltsPerKelvin: 0,
    spread: 0,
  };
}

export function rolesOf(model: VendorModel, fields: Stated): Roles {
  const { found } = roleOf(model, fields);
  if (!found) return {};
  const { role, pins } = found;
  const names = pins.map((pin) => pinNames(model)[pin]);
  const [anode, cathode] = names;
  const ends = [names[0], names[1]] as const;
  const own = ownRatings(model, found);
  const rating = Math.min(stated(fields.ratedVoltage) ?? Infinity, own.volts?.value ?? Infinity);
  const ratedVolts = rating < Infinity ? rating : undefined;
  const ratedAmps = stated(fields.ratedCurrent) ?? own.amps?.value;
  switch (role) {
    case 'rectifier': {
      const amps = Math.min(ratedAmps ?? RECTIFIER_AMPS, RECTIFIER_AMPS);
      return {
        rectifier: { anode, cathode, drop: pathBetween(model, pins[0], pins[1], amps)?.volts ?? 0 },
      };
    }
    case 'zener':
      return {
        zener: {
          anode,
          cathode,
          volts: pathBetween(model, pins[1], pins[0])?.volts ?? NaN,
          drop: pathBetween(model, pins[0], pins[1])?.volts ?? NaN,
        },
      };
    case 'string':
      return { string: { anode, cathode, ...stringCurve(model, pins, ratedAmps ?? STRING_AMPS) } };
    case 'bridge':
      return { bridge: { plus: names[0], inputs: [names[1], names[2]], minus: names[3] } };
    case 'switch':
    case 'p-switch': {
      const [drain, gate, source] = names;
      const channel = role === 'switch' ? 'n' : 'p';
      const { transistors, hasControlled } = model.inside;
      const threshold =
        transistors.length === 1 && !hasControlled ? transistors[0].threshold : undefined;
      const bodyDiode = transistors.some(({ bipolar }) => !bipolar);
      const gateFarads = faradsIn(model);
      return {
        switch: { drain, gate, source, channel, ratedVolts, gateFarads, threshold, bodyDiode },
      };
    }
    case 'optocoupler':
      return { optocoupler: { anode, cathode, collector: names[2], emitter: names[3] } };
    case 'reference':
      return { reference: { cathode: names[0], anode: names[1] } };
    case 'inductor':
      return { inductor: { ends, ohms: pathBetween(model, pins[0], pins[1])?.ohms } };
    case 'capacitor':
      return { capacitor: { ends, farads: faradsIn(model), polarised: false, ratedVolts } };
    case 'resistor': {
      const largest = Math.max(
        0,
        ...model.inside.elements.map((each) => (each.kind === 'resistor' ? each.ohms : 0)),
      );
      return { resistor: { ends, ohms: pathBetween(model, pins[0], pins[1])?.ohms ?? largest } };
    }
  }
}

import { formatValue } from '../../units';
import type { Signal } from '../../solver/language';
import type { AbsoluteMaximum, NumberParam, Readouts } from './definition';
import type { Roles } from './roles';

/** What can be measured on one part of a compiled circuit. */
export interface PartProbes {
  /** °C. */
  readonly ambient: number;
  /** All that goes into the part. */
  readonly power: Signal;
  readonly readouts: Readouts;
  readonly roles: Roles;
  /** Zero if either pin is on nothing that has a voltage. */
  voltage(plus: string, minus: string): Signal;
  /** Into a pin. */
  current(pin: string): Signal;
  /** Through one of the elements of the part's own model. */
  elementCurrent(name: string): Signal;
}

/** Each has a share of its rating that a part may use once the supply has settled. */
export type DeratingClass = 'semiconductor' | 'capacitor' | 'resistor';

/** A quantity of a part, and what it must not pass. */
export interface Limit {
  /** Unique within the part: "reverse voltage", "LED1 voltage". */
  readonly quantity: string;
  readonly unit: string;
  readonly signal: Signal;
  /** `max`, `min` and `peak` (of either sign) hold at every instant; `avg` and `rms`, once settled. */
  readonly reading: 'max' | 'min' | 'peak' | 'avg' | 'rms';
  /** From the reading to the quantity, where they differ. It must rise with the reading. */
  readonly convert?: (reading: number) => number;
  /** A floor if the reading is `min`, else a ceiling. */
  readonly limit: number;
  readonly derating?: DeratingClass;
  readonly source: string;
  /** The parameter that is in proportion to the limit. */
  readonly ratedBy?: string;
  readonly pin?: string;
  /** True if the part's core saturates past the limit. */
  readonly saturates?: boolean;
}

type Quantity = Pick<Limit, 'quantity' | 'signal' | 'reading' | 'derating'>;

const UNITS = { ratedVoltage: 'V', ratedGateVoltage: 'V', ratedCurrent: 'A', ratedPower: 'W' };

/** A limit that one of the part's ratings sets, if that rating is stated. */
export function rated<K extends keyof typeof UNITS>(
  values: Readonly<Record<NoInfer<K>, number>>,
  ratedBy: K,
  quantity: Quantity,
): Limit[] {
  const limit = values[ratedBy];
  return limit > 0
    ? [{ ...quantity, unit: UNITS[ratedBy], limit, ratedBy, source: "the part's rating" }]
    : [];
}

export const semiconductor = (
  quantity: string,
  reading: Limit['reading'],
  signal: Signal,
): Quantity => ({ quantity, reading, signal, derating: 'semiconductor' });

export const thermalParams = {
  thermalResistance: {
    label: 'Junction to ambient',
    unit: '°C/W',
    default: 0,
    atLeast: 0,
    zero: 'not stated',
    group: 'Ratings',
  },
  ratedTemperature: {
    label: 'Rated junction temperature',
    unit: '°C',
    default: 150,
    above: 0,
    group: 'Ratings',
  },
} satisfies Record<string, NumberParam>;

/** A die takes longer to heat than a run lasts, so its temperature is worked out from its power. */
export function junctionLimit(
  { ambient, power }: PartProbes,
  values: { readonly thermalResistance: number; readonly ratedTemperature: number },
  source = "the part's rating",
): Limit[] {
  if (!(values.thermalResistance > 0)) return [];
  return [
    {
      ...semiconductor('junction temperature', 'avg', power),
      unit: '°C',
      convert: (watts) => ambient + values.thermalResistance * watts,
      limit: values.ratedTemperature,
      source: `${source}, with ${formatValue(values.thermalResistance, '°C/W')} to ambient`,
    },
  ];
}

/** Each pin of a chip, and its die, against the datasheet's absolute maximum. */
export function absoluteLimits(
  probes: PartProbes,
  { source, reference, pins, junctionTemperature }: AbsoluteMaximum,
  thermalResistance: number,
): Limit[] {
  const atPins = Object.entries(pins).flatMap(([pin, { min, max }]): Limit[] => {
    const signal = probes.voltage(pin, reference);
    const shared = { unit: 'V', source, pin, signal };
    return [
      ...(max === undefined
        ? []
        : [{ ...shared, ...semiconductor(`${pin} voltage`, 'max', signal), limit: max }]),
      ...(min === undefined
        ? []
        : [
            { ...shared, quantity: `${pin} negative voltage`, reading: 'min', limit: min } as const,
          ]),
    ];
  });
  if (junctionTemperature === undefined) return atPins;
  const thermal = { thermalResistance, ratedTemperature: junctionTemperature };
  return [...atPins, ...junctionLimit(probes, thermal, source)];
}

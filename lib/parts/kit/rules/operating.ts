import { junctionLimit } from '../limits';
import type { PartProbes } from '../definition';
import type { OperatingLimit } from '../definition/findings';

/** The range of a pin's voltage from GND. An infinite end is no limit. */
export function pinRange(
  probes: PartProbes,
  pin: string,
  [low, high]: readonly [number, number],
  about: Pick<OperatingLimit, 'rule' | 'source' | 'remedy'>,
): OperatingLimit[] {
  const signal = probes.voltage(pin, 'GND');
  const shared = { ...about, severity: 'warning', unit: 'V', signal } as const;
  const ends: OperatingLimit[] = [
    { ...shared, quantity: `lowest ${pin} voltage`, reading: 'min', side: 'floor', limit: low },
    { ...shared, quantity: `highest ${pin} voltage`, reading: 'max', side: 'ceiling', limit: high },
  ];
  return ends.filter(({ limit }) => Number.isFinite(limit));
}

/** The highest junction temperature at which a chip is sure to work. */
export const workingTemperature = (
  probes: PartProbes,
  thermalResistance: number,
  ratedTemperature: number,
  source: string,
): OperatingLimit[] =>
  junctionLimit(probes, { thermalResistance, ratedTemperature }, source).map((limit) => ({
    ...limit,
    rule: 'operating-temperature',
    severity: 'warning',
    side: 'ceiling',
    remedy: 'Match the strings more closely, lower their current, or give the chip more copper.',
  }));

const DARK = 0.01;

/** A string that never lights. */
export const stringLimits = ({ roles: { string }, current }: PartProbes): OperatingLimit[] =>
  string
    ? [
        {
          rule: 'dark-string',
          severity: 'warning',
          quantity: 'highest current',
          unit: 'A',
          signal: current(string.anode),
          reading: 'max',
          side: 'floor',
          limit: DARK * string.amps,
          source: '1 % of the current at which its LEDs are given',
          remedy: 'It stays dark. Check its polarity, its rail and the dimming inputs.',
        },
      ]
    : [];

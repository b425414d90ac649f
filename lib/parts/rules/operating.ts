import { junctionLimit, type PartProbes } from '../limits';
import type { OperatingLimit } from './finding';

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

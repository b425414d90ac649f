import type { LoopGain } from '../../analysis/loop';
import { formatValue } from '../../units';
import type { Table } from '../table';

export const loopTable = ({ points }: LoopGain): Table => ({
  headings: ['Frequency (Hz)', 'Gain (dB)', 'Phase (°)', 'Settled'],
  rows: points.map(({ hz, db, deg, settled }) => [hz, db, deg, settled ? 'yes' : 'no']),
});

const found = (value: number | null, unit: string): string =>
  value === null ? 'not found' : formatValue(value, unit);

export const marginTable = (gain: LoopGain): Table => ({
  headings: ['Crossover', 'Phase margin', 'Gain margin', 'Verdict'],
  rows: [
    [
      found(gain.crossoverHz, 'Hz'),
      found(gain.phaseMarginDeg, '°'),
      found(gain.gainMarginDb, 'dB'),
      gain.stable === null ? 'unknown' : gain.stable ? 'stable' : 'unstable',
    ],
  ],
});

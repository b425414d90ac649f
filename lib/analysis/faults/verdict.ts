import type { RunEvent } from '../../solver';
import { tripsOf } from '../events';
import type { Output } from '../outputs';
import type { Plan, Trial } from './trial';

/** A row has the first that fits. */
export const OUTCOMES = ['not-solved', 'overstress', 'protected', 'degraded', 'no-effect'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Dropout {
  readonly rail: string;
  /** Volts, nearest to zero. */
  readonly lowest: number;
  readonly recovered: boolean;
}

export interface Deviation {
  /** A rail's voltage or a string's current, as a probe spells it. */
  readonly signal: string;
  readonly unit: string;
  readonly value: number;
  readonly normal: number;
}

export interface Verdict {
  readonly outcome: Outcome;
  /** The first that acted because of the fault. Undervoltage, mostly a symptom, yields to any other. */
  readonly protection?: RunEvent;
  readonly overstress: Trial['overstress'];
  readonly dropouts: readonly Dropout[];
  /** The outputs that end out of regulation. */
  readonly deviations: readonly Deviation[];
}

const REGULATION = 0.05;
const DROPOUT = 0.1;
/** An output below this, in volts or amps, counts as off. */
const NOTHING = 1e-4;
/** A stress that is there without the fault counts only if the fault raises it by this share. */
const WORSE = 0.1;

type Reading = Trial['outputs'][number];

function deviationOf(output: Output, { last }: Reading, { last: normal }: Reading): Deviation[] {
  const size = Math.max(Math.abs(normal.min), Math.abs(normal.max));
  const isRail = output.kind === 'rail';
  const deviation = (value: number, usual: number): Deviation[] => [
    { signal: output.signal, unit: isRail ? 'V' : 'A', value, normal: usual },
  ];
  if (Math.abs(last.mean - normal.mean) > REGULATION * Math.abs(normal.mean) + NOTHING)
    return deviation(last.mean, normal.mean);
  if (isRail && last.min < normal.min - DROPOUT * size - NOTHING)
    return deviation(last.min, normal.min);
  if (isRail && last.max > normal.max + DROPOUT * size + NOTHING)
    return deviation(last.max, normal.max);
  return [];
}

function dropoutOf(output: Output, now: Reading, normal: Reading, atPowerUp: boolean): Dropout[] {
  const sign = Math.sign(normal.last.mean);
  const floorOf = ({ last, least, most }: Reading, whole: boolean): number =>
    sign > 0 ? (whole ? least : last.min) : -(whole ? most : last.max);
  const level = (1 - DROPOUT) * floorOf(normal, !atPowerUp);
  const lowest = floorOf(now, !atPowerUp);
  return output.kind === 'rail' && level > NOTHING && lowest < level
    ? [{ rail: output.name, lowest: sign * lowest, recovered: floorOf(now, false) >= level }]
    : [];
}

/** Judges a run against the same run without the fault. `failed` is a part that is past harm. */
export function judge(trial: Trial, normal: Trial, plan: Plan, failed?: string): Verdict {
  const since = ({ events }: Trial): RunEvent[] => events.filter(({ time }) => time >= plan.from);
  const trips = tripsOf(since(trial), since(normal));
  const protection = trips.find(({ kind }) => kind !== 'uvlo') ?? trips.at(0);
  const overstress = trial.overstress.filter(
    ({ part, quantity, value }) =>
      part !== failed &&
      !normal.overstress.some(
        (usual) =>
          usual.part === part &&
          usual.quantity === quantity &&
          Math.abs(value) < (1 + WORSE) * Math.abs(usual.value),
      ),
  );
  const dropouts = plan.outputs.flatMap((output, k) =>
    dropoutOf(output, trial.outputs[k], normal.outputs[k], plan.from === 0),
  );
  const deviations = plan.outputs.flatMap((output, k) =>
    output.regulated ? deviationOf(output, trial.outputs[k], normal.outputs[k]) : [],
  );
  const dipped = plan.outputs.some(
    ({ name, regulated }) => regulated && dropouts.some(({ rail }) => rail === name),
  );
  const fits: Partial<Record<Outcome, boolean>> = {
    overstress: overstress.length > 0,
    protected: protection !== undefined,
    degraded: dipped || deviations.length > 0,
  };
  const outcome = OUTCOMES.find((each) => fits[each]) ?? 'no-effect';
  return { outcome, protection, overstress, dropouts, deviations };
}

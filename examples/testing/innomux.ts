import { expect } from 'vitest';
import { expectWithin, open, run } from './run';

export interface Design {
  id: string;
  strings: number;
  /** Of one string: its sinks × 666 × 1.5 V ÷ R1. */
  amps: number;
  /** The full loads of the CV rails. */
  loads: number[];
}

export const MONITOR = { id: 'imx102u-monitor', strings: 4, amps: 999 / 10e3, loads: [3] };
export const TELEVISION = { id: 'imx111u-tv', strings: 1, amps: 3996 / 6.65e3, loads: [1, 1.25] };
export const DESIGNS: Design[] = [
  MONITOR,
  TELEVISION,
  { id: 'imx101u-monitor', strings: 1, amps: 3996 / 10e3, loads: [3] },
  { id: 'imx101j-compact', strings: 1, amps: 3996 / 16e3, loads: [2] },
];

export const railsOf = ({ loads }: Design) =>
  loads.map((amps, index) => ({
    net: `VCV${index + 1}`,
    load: `I${index + 1}`,
    amps,
    volts: 1.21 * (1 + [31.6, 88.7][index] / 10),
  }));

export const SETTLED = 0.39;

type Run = ReturnType<typeof run>;
const starts = new Map<string, Run>();

/** The run from cold until it has settled. Each is solved once. */
export function coldStart({ id }: Design, mains: number): Run {
  const key = `${id} ${mains}`;
  if (!starts.has(key)) starts.set(key, run(open(id), { stop: SETTLED, set: [`V1=${mains}`] }));
  return starts.get(key)!;
}

/** Goes on from the settled run, with changes that come then or later. */
export const onwards = (
  design: Design,
  seconds: number,
  { set = [], faults }: { set?: string[]; faults?: string[] },
  mains = 265,
): Run =>
  run(open(design.id), {
    stop: SETTLED + seconds,
    set: [`V1=${mains}`, ...set],
    faults,
    resume: { from: coldStart(design, mains).simulation, at: SETTLED },
  });

export function expectRailsUp(result: Run, design: Design) {
  for (const { net, volts } of railsOf(design)) expectWithin(result.mean(`v(${net})`), volts, 0.03);
}

/** The rails and all strings but `dark` are right, and the lowest sink has no more headroom than it needs. */
export function expectRegulated(result: Run, design: Design, dark?: number) {
  expectRailsUp(result, design);
  const lit = Array.from({ length: design.strings }, (_, n) => n + 1).filter((n) => n !== dark);
  for (const n of lit) expectWithin(result.mean(`i(DS${n})`), design.amps, 0.03);
  const lowest = Math.min(...lit.map((n) => result.mean(`v(U1.ICC${n})`)));
  const target = 0.3 + (2 * design.amps * design.strings) / 4;
  expect(Math.abs(lowest - target)).toBeLessThan(0.15);
}

// Fast mode is defined against switching mode: rails within 2 %, LED current within 1 %, same events.
import { describe, expect, test } from 'vitest';
import { prepare, runJob } from '../lib/analysis';
import { designed, MONITOR } from '../lib/design/testing/specifications';
import { Simulation } from '../lib/solver';
import { expectWithin, open } from './testing/run';

const example = { ...open('mp4658-monitor'), measurements: [], probes: [] };
const SIGNALS = [
  { name: 'vled', signal: 'v(VLED)', share: 0.02, floor: 0.02 },
  { name: 'vout', signal: 'v(VOUT)', share: 0.02, floor: 0.02 },
  { name: 'vsys', signal: 'v(VSYS)', share: 0.02, floor: 0.02 },
  { name: 'input', signal: 'p(V1)', share: 0.02, floor: 0.1 },
  { name: 'ds1', signal: 'i(DS1)', share: 0.01, floor: 1e-5 },
  { name: 'ds2', signal: 'i(DS2)', share: 0.01, floor: 1e-5 },
];
const WINDOWS = [10, 30, 60, 80, 110];
const STOP = 0.12;

function jobFor(changes: string[], mode) {
  const measurements = WINDOWS.flatMap((from) =>
    SIGNALS.map(
      ({ name, signal }) => `${name}_${from} avg ${signal} from=${from}m to=${from + 10}m`,
    ),
  );
  measurements.push('reverse max v(D2.K,D2.A)');
  const faults = changes.filter((change) => change.includes(':'));
  const set = changes.filter((change) => !change.includes(':'));
  const probes = ['v(VLED)', 'v(DRAIN,PGND)'];
  return prepare(example, { stop: STOP, mode, set, faults, measurements, probes }).job!;
}

test.each([
  'V1=90',
  'V1=265',
  'V2.duty=0.3',
  'V2.duty=0.2 V2.frequency=2k',
  'V3.duty=0.5',
  'I1=0.1 V2.duty=0',
  'I1=0.3@60m',
  'DS2:open@60m',
  'DS2:short=3@60m',
  'U1.LED2:ground@60m..90m',
  'R2:open@60m',
])('fast mode follows switching mode with %s', (changes) => {
  const [stepped, fast] = ['switching', 'fast'].map((mode) =>
    runJob(jobFor(changes.split(' '), mode)),
  );
  for (const from of WINDOWS) {
    for (const { name, share, floor } of SIGNALS) {
      const key = `${name}_${from}`;
      const wanted = stepped.measurements[key]!;
      const error = Math.abs(fast.measurements[key]! - wanted);
      expect(error, key).toBeLessThanOrEqual(share * Math.abs(wanted) + floor);
    }
  }
  expect(Math.abs(fast.measurements.reverse! / stepped.measurements.reverse! - 1)).toBeLessThan(
    0.02,
  );
  const story = ({ simulation }) => simulation.events.map((e) => [e.part, e.kind, e.channel]);
  expect(story(fast)).toEqual(story(stepped));
});

describe('a run that skips cycles', () => {
  const job = jobFor([], 'fast');
  const probes = job.options.probes!;
  const whole = runJob(job).simulation;

  test('is the same however it is sliced, probed or replayed on the way', () => {
    const sliced = new Simulation(job.circuit, { ...job.options, probes: [] });
    for (let until = 7e-4; !sliced.done; until += 7.3e-3) {
      sliced.advance(until);
      sliced.replay(until / 2, until / 2 + 4e-5, probes, 50);
    }
    expect(sliced.measurements()).toEqual(whole.measurements());
    expect(sliced.events).toEqual(whole.events);
  });

  test('says what share it skipped', () => {
    expect(whole.audit().skipped).toBeGreaterThan(0.5);
    expect(whole.audit().energyError).toBeLessThan(0.005);
  });

  test('repeats its jumps in a replay', () => {
    const { mean } = whole.replay(0.06, 0.07, [probes[0]], 1, 'exact').traces[0];
    expect(mean[0] / whole.measurements().vled_60!).toBeCloseTo(1, 7);
  });

  test('shows every edge of a skipped cycle to a close look', () => {
    const stepped = runJob(jobFor([], 'switching')).simulation;
    const [wanted, found] = [stepped, whole].map(
      (simulation) => simulation.replay(0.1131, 0.1132, [probes[1]], 100).traces[0].mean,
    );
    const peak = Math.max(...wanted);
    expect(Math.min(...wanted)).toBeLessThan(0.01 * peak);
    found.forEach((volts, k) => expect(Math.abs(volts - wanted[k])).toBeLessThan(0.02 * peak));
  });
});

// A jump can span the whole hump of the mains current, so no stepped cycle is near its peak.
test.each(['V1=90', 'V1=230'])('fast mode has the extremes of switching mode at %s', (mains) => {
  const probes = ['v(DRAIN,PGND)', 'v(D2.K,D2.A)', 'i(D2)', 'i(Q1)', 'v(VLED)', 'i(V1)', 'i(C1)'];
  const measurements = probes.flatMap((signal, k) =>
    ['min', 'max'].map((kind) => `${kind}${k} ${kind} ${signal} from=63m to=105m`),
  );
  const [stepped, fast] = (['switching', 'fast'] as const).map((mode) =>
    runJob(prepare(example, { stop: 0.21, set: [mains], mode, measurements, probes }).job!),
  );
  const { traces } = fast.simulation.envelope();
  probes.forEach((signal, k) => {
    for (const kind of ['min', 'max'] as const) {
      const wanted = stepped.measurements[kind + k]!;
      const onScope = Math[kind](...traces[k][kind].slice(600, 1000));
      const isWithin = (found: number, share: number) =>
        expect(Math.abs(found - wanted), `${kind} ${signal}`).toBeLessThan(
          share * Math.abs(wanted) + 0.02,
        );
      isWithin(fast.measurements[kind + k]!, 0.005);
      isWithin(onScope, 0.05);
    }
  });
});

test('fast mode draws the power of switching mode through short humps of the mains', () => {
  const leds = { strings: 4, perString: 15, forwardVoltage: 3.1, current: 0.11 };
  const { project } = designed({ ...MONITOR, leds });
  const measurements = ['input avg p(V1) from=100m to=150m'];
  const request = { stop: 0.15, set: ['V1=265', 'ambient=45'], measurements };
  const [stepped, fast] = (['switching', 'fast'] as const).map((mode) =>
    runJob(prepare(project, { ...request, mode }).job!),
  );
  expectWithin(fast.measurements.input!, stepped.measurements.input!, 0.003);
  expect(fast.audit.energyError).toBeLessThan(0.002);
});

// Its controller holds samples from one dimming edge to the next, and those edges fall on the ends of slices.
test('a dimmed InnoMux supply is mostly skipped, and its current follows the duty', () => {
  const measurements = ['amps avg i(DS1) from=1.5 to=2'];
  const options = { stop: 2, mode: 'fast', set: ['V2=0.4'], measurements } as const;
  const { simulation, measurements: found } = runJob(prepare(open('imx111u-tv'), options).job!);
  expect(simulation.audit().skipped).toBeGreaterThan(0.5);
  expect(found.amps! / (0.4 * 0.6)).toBeCloseTo(1, 1);
});

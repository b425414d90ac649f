import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { wired } from '../netlist/testing/wired';
import type { Schematic } from '../schematic/document';
import type { Connection } from './connect';
import { edgeOf, type Curve } from './curve';
import { NET_SIGNAL } from './protocol';
import type { Results, Run } from './results';
import { Session } from './session';
import { start } from './testing/session';

const TAU = 1e-3;
const STOP = 0.01;
const charging = (time: number, volts = 10) => volts * (1 - Math.exp(-time / TAU));

const rc = (volts = 10, rest: Partial<Schematic> = {}) =>
  wired(`V1 dc-source in GND ${volts}\nR1 resistor in out 1k\nC1 capacitor out GND 1u`, rest);

function expectCurve(curve: Curve | undefined, exact: (time: number) => number) {
  expect(curve!.filled).toBe(curve!.buckets);
  curve!.mean.forEach((mean, i) => expect(mean).toBeCloseTo(exact(edgeOf(curve!, i + 0.5)), 2));
}

/** Makes every slice as short as it can be. */
function slowClock() {
  let now = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => (now += 25));
  onTestFinished(() => spy.mockRestore());
}

test('a run gives its curves and measurements', async () => {
  const { run } = await start().run(rc(10, { measurements: ['half when v(out)=5'] }));
  expect(run).toMatchObject({ status: 'done', time: STOP });
  expectCurve(run!.overview.get('v(out)'), charging);
  expect(run!.measurements!.get('half')).toBeCloseTo(TAU * Math.LN2, 6);
});

test('a new probe and a zoom are replayed, without another run', async () => {
  const { session, slices, run, settled } = start();
  await run(rc());
  slices.length = 0;
  session.store.setState({
    probes: ['v(out)', 'v(in,out)', 'v(nowhere)'],
    view: { from: 1e-3, to: 1.001e-3 },
  });
  const after = (await settled()).run!;
  expect(slices).toEqual([]);
  expectCurve(after.overview.get('v(in,out)'), (time) => 10 - charging(time));
  expect(after.detail.get('v(out)')).toMatchObject({ from: 1e-3, to: 1.001e-3 });
  expectCurve(after.detail.get('v(out)'), charging);
  expect(after.refused.get('v(nowhere)')).toContain('nowhere');
});

test('moving a part, or naming its maker, keeps the run', async () => {
  const { run } = start();
  const before = await run(rc());
  const moved = rc();
  Object.assign(moved.parts.R1, { x: 100, values: { ...moved.parts.R1.values, partNumber: 'X' } });
  const after = await run(moved);
  expect(after.run).toBe(before.run);
  expect(after).toMatchObject({ stale: false });
  expect(after.ghost).toBeUndefined();
});

test('an edit makes the results stale at once, and then the ghost', async () => {
  const { session, run, settled } = start();
  await run(rc());
  session.load({ kind: 'project', schematic: rc(20) });
  expect(session.store.getState().stale).toBe(true);
  session.store.setState({ view: { from: 0, to: 2e-3 } });
  const { run: now, ghost } = await settled();
  expectCurve(now!.detail.get('v(out)'), (time) => charging(time, 20));
  expectCurve(ghost!.detail.get('v(out)'), charging);
});

test('a drawing that cannot run leaves no current results', async () => {
  const { run } = start();
  await run(rc());
  const broken = await run(wired('V1 dc-source GND GND 5\nR1 resistor GND GND 1k'));
  expect([broken.run, broken.sample]).toEqual([undefined, undefined]);
  expect(broken.diagnostics[0]).toMatchObject({ severity: 'error', refs: ['V1'] });
});

test('a run streams, stops, goes on, and is dropped for an edit', async () => {
  slowClock();
  const { session, slices, run, settled } = start();
  const stopEarly = session.store.subscribe(({ run }) => run?.time && session.stop());
  const stopped = (await run(rc())).run!;
  stopEarly();
  expect(stopped.status).toBe('stopped');
  expect(slices).toHaveLength(1);
  expect(stopped.time).toBeLessThan(STOP / 2);

  const editSoon = session.store.subscribe(() => {
    if (slices.length < 3) return;
    editSoon();
    session.load({ kind: 'project', schematic: rc(20) });
  });
  session.start();
  const after = await settled();
  expect(slices.filter(({ done }) => done)).toHaveLength(1);
  expectCurve(after.run!.overview.get('v(out)'), (time) => charging(time, 20));
});

test('a later step runs from the start, with a probe added since', async () => {
  slowClock();
  const { session, slices, run } = start();
  await run(rc());
  slices.length = 0;
  session.store.setState({ probes: ['v(out)', 'v(in)'] });
  const after = (await run(rc(10, { steps: ['V1=0@8m'] }))).run!;
  expect(slices[0].time).toBeLessThan(1e-3);
  expectCurve(
    after.overview.get('v(out)'),
    (time) => charging(time) - charging(Math.max(time - 8e-3, 0)),
  );
  expectCurve(after.overview.get('v(in)'), (time) => (time < 8e-3 ? 10 : 0));
});

test('values at the cursor are means, until the view shows single cycles', async () => {
  const { session, run, settled } = start();
  session.store.setState({ watched: [`${NET_SIGNAL}in`, 'i(nothing)'], cursor: 5.001e-3 });
  const { sample } = await run(
    wired('V1 pwm-source in GND 0.25 frequency=73k high=8\nR1 resistor in GND 1k'),
  );
  expect([...sample!.values]).toEqual([[`${NET_SIGNAL}in`, expect.closeTo(2, 1)]]);
  session.store.setState({ view: { from: 5e-3, to: 5.1e-3 } });
  expect((await settled()).sample!.values.get(`${NET_SIGNAL}in`)).toBeCloseTo(8, 2);
});

test('a worker that never answers is replaced for the next edit', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const close = vi.fn();
  const never = () => new Promise<never>(() => {});
  const refusal = {
    diagnostics: [{ code: 'second', severity: 'note', message: '', at: [], refs: [] } as const],
  };
  const connect = () => ({
    service: {
      load: close.mock.calls.length ? async () => refusal : never,
      advance: never,
      trace: never,
      sample: never,
      measure: never,
    },
    close,
  });
  const session = new Session(connect);
  session.load({ kind: 'project', schematic: rc() });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(close).not.toHaveBeenCalled();
  session.load({ kind: 'project', schematic: rc(20) });
  await vi.advanceTimersByTimeAsync(60_000);
  vi.useRealTimers();
  expect(close).toHaveBeenCalledOnce();
  expect(session.store.getState()).toMatchObject({ stale: false, ...refusal });
});

test('a run that will take minutes says how long, from its first second on', async () => {
  slowClock();
  const { session, slices, run } = start();
  const stop = session.store.subscribe(({ run }) => run?.secondsLeft && session.stop());
  const { time, secondsLeft } = (await run(rc())).run!;
  stop();
  // The slow clock charges 25 ms for each slice's solving, and half a second's worth is 20 slices.
  expect(slices).toHaveLength(20);
  expect(secondsLeft).toBeCloseTo((0.5 * (STOP - time)) / time, 6);
});

describe('the run before', () => {
  const END = 'end find v(out) at=2m';
  const measured = (volts: number, ...more: string[]) =>
    rc(volts, { measurements: [END, ...more] });
  const voltsOf = (run?: Run) => Math.round(run!.measurements!.get('end')! / charging(2e-3, 1));

  test('outlasts all that leaves the circuit as it is', async () => {
    const { session, run, settled } = start();
    await run(measured(10));
    await run(measured(20));
    const longer = measured(20);
    longer.settings = { ...longer.settings, stop: 2 * STOP };
    for (const doc of [measured(20, 'top max v(in)'), measured(20), longer]) {
      const after = await run(doc);
      expect([after.run, after.ghost].map(voltsOf)).toEqual([20, 10]);
    }
    session.start();
    expect(voltsOf((await settled()).ghost)).toBe(10);
  });

  test('is that before a whole drag, however it pauses', async () => {
    const { run } = start();
    await run(measured(10));
    for (const volts of [11, 12, 10, 13]) {
      const after = await run(measured(volts), { gesture: 'first' });
      expect([after.run, after.ghost].map(voltsOf)).toEqual([volts, 10]);
    }
    expect(voltsOf((await run(measured(14), { gesture: 'second' })).ghost)).toBe(13);
  });

  test('comes back after a visit to other runs, and so does the run', async () => {
    const { run } = start();
    await run(measured(10));
    const own = await run(measured(20));
    await run(measured(30), { visiting: true });
    expect(voltsOf((await run(measured(40), { visiting: true })).ghost)).toBe(20);
    const back = await run(measured(20));
    expect(back.run).toBe(own.run);
    expect(back.ghost).toBe(own.ghost);
  });

  test('is finished if the next edit cut it short', async () => {
    slowClock();
    const { session, run } = start();
    await run(measured(10));
    const editSoon = session.store.subscribe(({ run }) => {
      if (run?.status !== 'running' || run.time === 0) return;
      editSoon();
      session.load({ kind: 'project', schematic: measured(30) });
    });
    const after = await run(measured(20));
    expect([after.run, after.ghost].map(voltsOf)).toEqual([30, 20]);
  });

  test('and the pinned run get a figure for a new measurement, without another run', async () => {
    const { session, slices, run, settled } = start();
    const first = (await run(measured(10))).run;
    session.store.setState({ pinned: first });
    await run(measured(20));
    await run(measured(30));
    slices.length = 0;
    const { run: now, pinned } = await run(measured(30, 'amps max i(R1)'));
    session.store.setState({ pinned: undefined });
    const { ghost } = await settled();
    const amps = [pinned, ghost, now].map((each) => each!.measurements!.get('amps'));
    expect(amps).toEqual([0.01, 0.02, 0.03].map((value) => expect.closeTo(value, 6)));
    expect(slices).toEqual([]);
  });
});

describe('means on the drawing', () => {
  const valuesOf = async (doc: Schematic, state: Partial<Results>) => {
    const { session, run } = start([]);
    session.store.setState(state);
    doc.settings = { ...doc.settings, stop: 0.1 };
    return [...(await run(doc)).sample!.values.values()];
  };
  const dimmed = (duty: number, rest?: Partial<Schematic>) =>
    wired(
      `V1 pwm-source in GND ${duty} frequency=200 high=8\nR1 resistor in GND 100
       V2 mains line GND 230 frequency=60\nR2 resistor line GND 1k
       V3 dc-source rail GND 5\nI1 load rail GND 1`.replace(/\n +/g, '\n'),
      rest,
    );
  const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 3));

  test.each([0.1, 0.5, 0.9])(
    'span whole periods of dimming at %f and of the mains',
    async (duty) => {
      for (const cursor of [undefined, 0.0777]) {
        const values = await valuesOf(dimmed(duty), { watched: ['i(R1)', 'v(line)'], cursor });
        expect(values).toEqual(near(0.08 * duty, 0));
      }
    },
  );

  test('follow the dimming once the user has zoomed in', async () => {
    const state = { watched: ['i(R1)'], view: { from: 0.05, to: 0.06 } };
    expect(await valuesOf(dimmed(0.5), { ...state, cursor: 0.052 })).toEqual(near(0.08));
    expect(await valuesOf(dimmed(0.5), { ...state, cursor: 0.054 })).toEqual(near(0));
  });

  test.each([
    [undefined, 2],
    [0.0931, 2],
    [0.093, 2],
    [0.0929, 1],
  ])('at %s s show a stepped load’s present %i A', async (cursor, amps) => {
    const doc = dimmed(0.5, { steps: ['I1=2@93m'] });
    expect(await valuesOf(doc, { watched: ['i(I1)', 'i(R1)'], cursor })).toEqual(near(amps, 0.04));
  });
});

test('a project that was still loading is not the ghost of the one opened after it', async () => {
  const { session, run } = start();
  session.load({ kind: 'project', schematic: rc() });
  await Promise.resolve();
  session.clear();
  const results = await run(rc(20));
  expect(results.ghost).toBeUndefined();
  expectCurve(results.run!.overview.get('v(out)'), (time) => charging(time, 20));
});

test('a project that fails to load leaves no error on the one opened after it', async () => {
  const load = vi.fn().mockRejectedValue(new Error('Out of memory.'));
  const session = new Session(() => ({ service: { load }, close() {} }) as unknown as Connection);
  session.load({ kind: 'project', schematic: rc() });
  await Promise.resolve();
  session.clear();
  await session.settled();
  expect(load).toHaveBeenCalledOnce();
  expect(session.store.getState().run).toBeUndefined();
});

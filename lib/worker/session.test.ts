import { expect, onTestFinished, test, vi } from 'vitest';
import { wired } from '../netlist/testing/wired';
import type { Schematic } from '../schematic/document';
import type { Connection } from './connect';
import { edgeOf, type Curve } from './curve';
import { NET_SIGNAL, type Progress } from './protocol';
import { createRunService } from './service';
import { Session } from './session';

const TAU = 1e-3;
const STOP = 0.01;
const charging = (time: number, volts = 10) => volts * (1 - Math.exp(-time / TAU));

const rc = (volts = 10, rest: Partial<Schematic> = {}) =>
  wired(`V1 dc-source in GND ${volts}\nR1 resistor in out 1k\nC1 capacitor out GND 1u`, rest);

/** A session whose worker is in this thread, with every slice of progress that it has reported. */
function start(probes = ['v(out)']) {
  const slices: Progress[] = [];
  const connect = (): Connection => {
    const service = createRunService();
    const later = async <T>(answer: () => T) => structuredClone(answer());
    return {
      service: {
        load: (request) => later(() => service.load(request)),
        advance: (id) => later(() => slices[slices.push(service.advance(id)) - 1]),
        trace: (id, request) => later(() => service.trace(id, request)),
        sample: (id, request) => later(() => service.sample(id, request)),
      },
      close() {},
    };
  };
  const session = new Session(connect);
  session.store.setState({ probes });
  const settled = async () => (await session.settled(), session.store.getState());
  const run = (schematic: Schematic) => (session.load({ kind: 'project', schematic }), settled());
  return { session, slices, settled, run };
}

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

test('a later step goes on from the run before, even with a probe added since', async () => {
  slowClock();
  const { session, slices, run } = start();
  await run(rc());
  slices.length = 0;
  session.store.setState({ probes: ['v(out)', 'v(in)'] });
  const after = (await run(rc(10, { steps: ['V1=0@8m'] }))).run!;
  expect(slices[0].time).toBeGreaterThan(7.9e-3);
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

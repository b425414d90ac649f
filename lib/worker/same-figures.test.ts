import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { wired } from '../netlist/testing/wired';
import type { Schematic } from '../schematic/document';
import type { Mode } from '../solver/run';
import type { Results } from './results';
import { start } from './testing/session';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 6) };

interface Project {
  readonly ohms: number;
  readonly stop: number;
  readonly mode: Mode;
  readonly faults: string[];
  readonly steps: string[];
  readonly measurements: string[];
  readonly probes: string[];
}

/** A filter behind a chopper and a diode. It conducts discontinuously, and fast mode skips cycles. */
function drawn({ ohms, stop, mode, ...lists }: Project): Schematic {
  const lines = [
    'V1 pwm-source in GND 0.4 frequency=50k high=12',
    'D1 diode in x',
    'L1 inductor x out 47u',
    'C1 capacitor out GND 10u',
    `R1 resistor out GND ${ohms}`,
    'R2 resistor out GND 200',
    'I1 load out GND 10m voltage=3',
  ];
  const doc = wired(lines.join('\n'), lists);
  return { ...doc, settings: { ...doc.settings, stop, mode } };
}

const FAULT = 'R2:open@1.5m';
const TOGGLED = [
  ['faults', FAULT],
  ['steps', 'I1=50m@2m'],
  ['measurements', 'peak max i(L1) from=2.2m'],
  ['measurements', 'heat avg p(D1) from=1m to=2.5m'],
  ['measurements', 'up when v(out)=3'],
  ['measurements', 'late find v(out) at=2.4m'],
  ['probes', 'i(L1)'],
  ['probes', 'v(x)'],
] as const;
const PLAIN = ['edit', 'undo', 'undo', 'stop time', 'mode', 'visit', 'look', 'pin', 'run'] as const;

/** Each action comes with how many turns the session gets before the next. Few cut a run short. */
const actions = fc.array(
  fc.tuple(fc.constantFrom(...PLAIN, ...TOGGLED), fc.constantFrom(0, 40, Infinity, Infinity)),
  { minLength: 6, maxLength: 10 },
);

/** These are tried besides the random ones: each returns to a project that has been run before. */
const RETURNS = (['edit', 'undo', TOGGLED[0], TOGGLED[0], 'visit', TOGGLED[1]] as const).map(
  (action): [typeof action, number] => [action, Infinity],
);

const WATCHED = ['v(out)', 'i(L1)', 'p(R1)'];

function expectSameFigures({ run, sample }: Results, fresh: Results): void {
  expect(run).toMatchObject({ status: 'done', events: fresh.run!.events });
  expect(run!.stats!.skipped).toBe(fresh.run!.stats!.skipped);
  const figures = [
    [run!.measurements!, fresh.run!.measurements!],
    [sample!.values, fresh.sample!.values],
  ];
  // The steps are the very same. But the curve between two steps is drawn more finely where another
  // signal that is followed needs it, which moves a figure far behind its last printed digit.
  for (const [found, wanted] of figures) {
    expect([...found.keys()]).toEqual([...wanted.keys()]);
    for (const [name, value] of wanted) expect(found.get(name)! / value!, name).toBeCloseTo(1, 6);
  }
  // The table's figures come from the settled part. The overview is only as exact as a plot needs.
  for (const [layer, share] of [
    ['settled', 1e-6],
    ['overview', 1e-3],
  ] as const) {
    expect(fresh.run![layer].size).toBe(fresh.probes.length);
    for (const [probe, wanted] of fresh.run![layer]) {
      const size = Math.max(...wanted.max, ...wanted.min.map(Math.abs));
      for (const field of ['min', 'max', 'mean'] as const) {
        const found = run![layer].get(probe)![field];
        const worst = Math.max(...wanted[field].map((value, i) => Math.abs(found[i] - value)));
        expect(worst / size, `${layer} ${field} of ${probe}`).toBeLessThan(share);
      }
    }
  }
}

test.each(['fast', 'switching'] as const)(
  'whatever came before, a project gives the figures of a fresh run (%s)',
  async (mode) => {
    // The clock decides how the work is sliced, so it is seeded too.
    let [now, tick] = [0, 1];
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += tick));
    onTestFinished(() => clock.mockRestore());

    const property = fc.asyncProperty(actions, fc.constantFrom(0.3, 2), async (list, slicing) => {
      const measurements = ['ripple pp v(out) from=2.5m to=3m'];
      const history: Project[] = [
        { ohms: 50, stop: 3e-3, mode, faults: [], steps: [], measurements, probes: ['v(out)'] },
      ];
      const { session, run, settled } = start();
      const { setState } = session.store;
      const load = (project: Project, visiting = false) => {
        setState({ probes: project.probes });
        session.load({ kind: 'project', schematic: drawn(project) }, { visiting });
      };
      tick = slicing;
      setState({ watched: WATCHED });
      await run(drawn(history[0]));
      for (const [action, turns] of list) {
        const project = history.at(-1)!;
        const change = (changed: Partial<Project>) => history.push({ ...project, ...changed });
        if (typeof action !== 'string') {
          const [key, text] = action;
          const others = project[key].filter((other) => other !== text);
          change({ [key]: project[key].includes(text) ? others : [...others, text] });
        }
        if (action === 'edit') change({ ohms: project.ohms + 10 });
        if (action === 'undo' && history.length > 1) history.pop();
        if (action === 'stop time') change({ stop: project.stop === 3e-3 ? 4e-3 : 3e-3 });
        if (action === 'mode') change({ mode: project.mode === 'fast' ? 'switching' : 'fast' });
        if (action === 'look') setState({ view: { from: 1e-3, to: 1.2e-3 }, cursor: 1.1e-3 });
        if (action === 'pin') setState((state) => ({ pinned: state.run }));
        if (action === 'run') session.start();
        if (action === 'visit') {
          load({ ...project, faults: [FAULT] }, true);
          await settled();
        }
        load(history.at(-1)!);
        if (turns === Infinity) await settled();
        else for (let turn = 0; turn < turns; turn++) await Promise.resolve();
      }
      setState({ view: undefined, cursor: undefined });
      const found = await settled();

      tick = 0.1;
      const fresh = start(history.at(-1)!.probes);
      fresh.session.store.setState({ watched: WATCHED });
      const wanted = await fresh.run(drawn(history.at(-1)!));
      expect(wanted.run!.stats!.skipped > 0).toBe(history.at(-1)!.mode === 'fast');
      expectSameFigures(found, wanted);
    });
    await fc.assert(property, { ...SETTINGS, examples: [[RETURNS, 2]], endOnFailure: true });
  },
);

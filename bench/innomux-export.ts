// Two examples as they are shipped, exported and run in ngspice from cold until they regulate.
// That takes ngspice about two hours. Arguments pick examples by name.
import { examples } from '../examples';
import { deckOf, prepare, runJob } from '../lib/analysis';
import { runNgspice } from '../lib/spice/testing/ngspice';
import { printAgreement } from './support/agreement';

const TOLERANCE = 0.03;
const MAINS_PERIOD = 20e-3;

const SCENARIOS = {
  'imx111u-tv': {
    stop: 0.4,
    means: { vled: 'v(VLED)', vcv1: 'v(VCV1)', vcv2: 'v(VCV2)', ds1: 'i(DS1)' },
  },
  'iml204dg-8-string': {
    stop: 0.08,
    means: { vled: 'v(VLED)', vcv1: 'v(VCV1)', vsense: 'v(VSENSE)', ds1: 'i(DS1)', ds5: 'i(DS5)' },
  },
};

const picked = process.argv.slice(2);
const comparisons = Object.entries(SCENARIOS)
  .filter(([id]) => picked.length === 0 || picked.includes(id))
  .map(([id, { stop, means }]) => {
    const example = examples.find((each) => each.id === id)!.open();
    const window = `from=${stop - MAINS_PERIOD} to=${stop}`;
    const measurements = [
      ...Object.entries(means).map(([name, signal]) => `${name} avg ${signal} ${window}`),
      `drain_peak max v(DRAIN,PGND) ${window}`,
    ];
    const { job } = prepare({ ...example, measurements: [] }, { stop, measurements });
    if (!job) throw new Error(`The example "${id}" does not compile.`);
    const theirs = runNgspice(deckOf(job, example.title, new Map()), 6 * 3600);
    return { example: id, ours: runJob(job).measurements, theirs };
  });
printAgreement(comparisons, TOLERANCE);

// The exported imx111u-tv in ngspice, which needs about 20 s for each millisecond of it.
// So each scenario is cut down to its first 1.6 ms. Arguments pick scenarios by name.
import { examples } from '../examples';
import { deckOf, prepare, runJob } from '../lib/analysis';
import { runNgspice } from '../lib/spice/testing/ngspice';

const TOLERANCE = 0.03;
const STOP = 1.6e-3;
const END = `from=1.15m to=${STOP}`;

const means = (...nets: string[]): string[] =>
  nets.map((net) => `${net.replace('U1.', '').toLowerCase()} avg v(${net}) ${END}`);
const charged = { C1: 320, C3: 40.4, C4: 5.2, C5: 5, C8: 12.3 };

const SCENARIOS = {
  // Small capacitors take it through all three stages, and on to the first request.
  cold: {
    set: ['V1.phase=60', 'C3=10u', 'C4=470u', 'C5=1u', 'C8=100u', 'I1=0.1', 'I2=0.1'],
    measurements: [
      ...means('VLED', 'U1.BP', 'U1.CTRL'),
      'vled_up when v(VLED)=15 rise=1',
      'cv2_up when v(VCV2)=2.3 rise=1',
      'in_control when v(U1.REQ)=0.7 rise=1',
    ],
  },
  // Charged capacitors, a short ramp and a lower maximum VLED bring it straight to full load.
  loaded: {
    set: [
      ...Object.entries(charged).map(([ref, volts]) => `${ref}.initialVoltage=${volts}`),
      ...['U1.rampCurrent=4m', 'R4=326k'],
    ],
    measurements: [
      ...means('VLED', 'VCV1', 'VCV2', 'U1.BP'),
      `ds1 avg i(DS1) ${END}`,
      `switch_peak max i(U3.D) ${END}`,
      `drain_peak max v(DRAIN,PGND) ${END}`,
    ],
  },
};

const example = examples.find(({ id }) => id === 'imx111u-tv')!.open();
const picked = process.argv.slice(2);
const rows = Object.entries(SCENARIOS)
  .filter(([scenario]) => picked.length === 0 || picked.includes(scenario))
  .flatMap(([scenario, request]) => {
    const { job } = prepare({ ...example, measurements: [] }, { ...request, stop: STOP });
    if (!job) throw new Error(`The scenario "${scenario}" does not compile.`);
    const theirs = runNgspice(deckOf(job, example.title, new Map([['U1', 'IMX111U']])), 3600);
    return Object.entries(runJob(job).measurements).map(([name, value]) => {
      const difference = (value ?? NaN) / theirs[name] - 1;
      if (!(Math.abs(difference) <= TOLERANCE)) process.exitCode = 1;
      const [backlit, ngspice] = [value?.toPrecision(6), theirs[name]];
      return { scenario, name, backlit, ngspice, '%': (100 * difference).toFixed(3) };
    });
  });
console.table(rows);

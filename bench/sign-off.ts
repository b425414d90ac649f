// Times the sign-off analyses of the MP4658 example, in wall-clock time from the command's start.
import { backlit, exampleFile, rounded } from './support/processes';

const file = exampleFile('mp4658-monitor');

function timed<Report>(command: string, ...args: string[]): { seconds: number; report: Report } {
  const start = performance.now();
  const { output } = backlit(command, file, ...args, '--json');
  return { seconds: rounded((performance.now() - start) / 1000), report: JSON.parse(output) };
}

const [one, two] = ['1', '2'].map((workers) =>
  timed<{ measurements: { led_current: { mean: number; sigma: number } } }>(
    'tolerance',
    ...['--runs', '200', '--workers', workers],
  ),
);
if (JSON.stringify(one.report) !== JSON.stringify(two.report))
  throw new Error('One worker and two give different results.');
const { mean, sigma } = two.report.measurements.led_current;
console.log(
  `200 tolerance runs: ${one.seconds} s on one worker, ${two.seconds} s on two, ratio ${rounded(one.seconds / two.seconds)}; string current σ ${rounded((100 * sigma) / mean)} %`,
);

const loop = timed<{ crossoverHz: number; phaseMarginDeg: number }>('loop', '--points', '30');
const { crossoverHz, phaseMarginDeg } = loop.report;
console.log(
  `30-point Bode plot: ${loop.seconds} s; ${rounded(phaseMarginDeg)}° at ${rounded(crossoverHz)} Hz`,
);

const [alone, faults] = ['1', '2'].map((workers) =>
  timed<{ rows: { outcome: string }[] }>('faults', '--workers', workers),
);
const { rows } = faults.report;
const unsolved = rows.filter(({ outcome }) => outcome === 'not-solved').length;
console.log(
  `${rows.length} faults: ${alone.seconds} s on one worker, ${faults.seconds} s on two, ratio ${rounded(alone.seconds / faults.seconds)}; ${unsolved} not solved`,
);

import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wired } from '../../lib/netlist/testing/wired';
import { expectNear } from '../../lib/parts/testing/near';
import { writeProject } from '../../lib/schematic/file';
import { sandbox } from '../testing/sandbox';

const { backlit, write, read, folder } = sandbox();

const RC = 'V1 dc-source in GND 10 \n R1 resistor in out 1k \n C1 capacitor out GND 1u \n';
const project = (name: string, lines: string) =>
  write(
    name,
    writeProject(
      wired(lines, { probes: ['v(out)', 'v(in,out)'], measurements: ['half when v(out)=5'] }),
    ),
  );
const rc = project('rc.backlit.json', RC);

test('--json has the fields of the contract, and every option has its effect', () => {
  const { status, stdout, stderr } = backlit(
    ...[
      'sim',
      rc,
      '--json',
      '--stop',
      '20m',
      '--mode',
      'FAST',
      '--set',
      'r1=2k',
      '--fault',
      'R1:open@2m',
    ],
    ...['--meas', 'Held find v(out) at=19m', '--meas', 'never when v(out)=9'],
  );
  const report = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(report).toMatchObject({
    mode: 'fast',
    measurements: { never: null },
    events: [],
    stats: { solveMs: expect.any(Number) },
  });
  expectNear(report.measurements.half, 2e-3 * Math.LN2);
  expectNear(report.measurements.held, 10 * (1 - Math.exp(-1)));
  expect(stderr).toMatch(/^warning: "never"/);
});

test('without --json it prints a table', () => {
  expect(backlit('sim', rc).stdout).toMatch(/^half +693\.1\d*µ$/m);
});

test('--csv writes the probes from 0 to the end, and leaves no other file', () => {
  write('csv/rc.csv', 'old');
  expect(backlit('sim', rc, '--csv', 'csv/rc.csv', '--csv-step', '3m').status).toBe(0);
  const [heading, ...rows] = read('csv/rc.csv').trim().split('\n');
  const table = rows.map((row) => row.split(',').map(Number));
  expect(heading).toBe('time,v(out),"v(in,out)"');
  expect(table.map(([time]) => time)).toEqual([0, 0.003, 0.006, 0.009, 0.01]);
  for (const [time, , across] of table) expectNear(across, 10 * Math.exp(-time / 1e-3));
  expect(readdirSync(`${folder}/csv`)).toEqual(['rc.csv']);
});

test('--probe chooses the columns, and a heading is never a formula', () => {
  expect(backlit('sim', rc, '--csv', '-', '--csv-step', '10m', '--probe', '-i(V1)').stdout).toMatch(
    /^time,"'-i\(V1\)"\n0,0\.01\n/,
  );
});

test.each([
  [1, 'R9', ['sim', project('floating.backlit.json', `${RC} R9 resistor _ _`)]],
  [1, 'V1 and V2', ['sim', project('parallel.backlit.json', `${RC} V2 dc-source in GND 5`)]],
  [1, 'no parts', ['sim', project('blank.backlit.json', '')]],
  [2, 'no such file', ['sim', 'absent.backlit.json']],
  [2, 'is a folder', ['sim', 'dist']],
  [2, 'cut.backlit.json', ['sim', write('cut.backlit.json', read(rc).slice(0, 200))]],
  [2, '20 MB', ['sim', write('huge.backlit.json', new Uint8Array(22e6))]],
  [2, 'R7', ['sim', rc, '--set', 'R7=1k']],
  [2, 'R1:melt', ['sim', rc, '--fault', 'R1:melt']],
  [2, 'nowhere', ['sim', rc, '--meas', 'x avg v(nowhere)']],
  [2, 'not a time', ['sim', rc, '--stop', 'soon']],
  [2, 'above 0', ['sim', rc, '--stop', '0']],
  [2, 'switching, fast', ['sim', rc, '--mode', 'slow']],
  [2, 'is the input', ['sim', rc, '--csv', rc]],
  [2, 'no such file or folder', ['sim', rc, '--csv', 'absent/out.csv']],
  [2, '--csv-step', ['sim', rc, '--csv', 'out.csv', '--csv-step', '1p']],
  [2, '--json', ['sim', rc, '--jsn']],
  [2, 'file', ['sim']],
  [2, 'unknown command', ['constructor']],
  [2, 'Usage', []],
])('exits with %d and says "%s"', (expected, words, args) => {
  const { status, stdout, stderr } = backlit(...args);
  expect({ status, stdout }).toEqual({ status: expected, stdout: '' });
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a name cannot steer the terminal', () => {
  expect(
    backlit('sim', project('odd.backlit.json', `${RC} R\x1b[2J resistor _ _`)).stderr,
  ).toContain('R\\x1b[2J');
});

test.each([[['--help']], [['sim', '--help']], [['--version']]])('%j exits with 0', (args) => {
  expect(backlit(...args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/\w/) });
});

test.each([
  [[], 'piecewise', /straight segments/],
  [['--engine', 'newton'], 'newton', /by hand/],
])('with %j, stats name the engine and the reason', (options, engine, reason) => {
  const { stats, measurements } = JSON.parse(backlit('sim', rc, '--json', ...options).stdout);
  expect(stats).toMatchObject({ engine, reason: expect.stringMatching(reason), skipped: 0 });
  expect(stats.energyError).toBeLessThan(0.005);
  expectNear(measurements.half, 1e-3 * Math.LN2);
});

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blankSchematic } from '../lib/schematic/document';
import { writeProject } from '../lib/schematic/file';
import { runNgspice } from '../lib/spice/testing/ngspice';
import { expectClose } from '../lib/spice/testing/run';
import { sandbox } from './testing/sandbox';

const { backlit, write, read, folder } = sandbox();

write('decks/parts/low.inc', 'R2 out 0 1k');
const divider = write(
  'decks/divider.cir',
  'Divider\nV1 in 0 4\nR1 in out 1k\n.include parts/low.inc\n.op\n.tran 1u 1m\n.meas tran Mid avg v(out)\n',
);
const CHANGES = ['--set', 'R1=3k', '--fault', 'R2:open@0.5m', '--meas', 'amps find i(R1) at=0.1m'];

test('sim runs a deck with its includes, changes, operating point and every node', () => {
  const { stdout, status } = backlit('sim', divider, '--json', '--csv', 'out.csv', ...CHANGES);
  const { mode, measurements, operatingPoint } = JSON.parse(stdout);
  expect([status, mode]).toEqual([0, 'switching']);
  expectClose(measurements, { mid: 2.5, amps: 1e-3 });
  expectClose(operatingPoint, { 'v(in)': 4, 'v(out)': 1 });
  expect(read('out.csv')).toMatch(/^time,v\(in\),v\(out\)\r?\n/);
});

test('a deck in a project keeps its includes and its saved mode, on the workers too', () => {
  const blank = blankSchematic();
  const settings = { ...blank.settings, mode: 'fast' } as const;
  const project = { ...blank, settings, deck: read(divider) };
  const file = write('decks/divider.backlit.json', writeProject(project));
  const run = JSON.parse(backlit('sim', file, '--json').stdout);
  const sweep = JSON.parse(backlit('sweep', file, '--json', '--vary', 'R1=3k').stdout);
  expect([run.mode, sweep.mode]).toEqual(['fast', 'fast']);
  expectClose(run.measurements, { mid: 2 });
  expectClose(sweep.points[0].measurements, { mid: 1 });
});

test('export carries settings, faults and measurements into a deck that ngspice runs', () => {
  expect(backlit('export', divider, '--format', 'spice', '-o', 'out.cir', ...CHANGES).status).toBe(
    0,
  );
  expectClose(runNgspice(read('out.cir')), { mid: 2.5, amps: 1e-3 });
});

test('an include is not read from outside the folder, by a path or by a link', () => {
  write('outside.lib', '.model FAR D');
  symlinkSync(join(folder, 'outside.lib'), join(folder, 'decks/link.lib'));
  const deck = write(
    'decks/far.cir',
    'Far\nI1 0 a 1m\nD1 a 0 FAR\n.lib ../outside.lib\n.lib link.lib\n.op',
  );
  const { status, stderr } = backlit('sim', deck);
  expect(status).toBe(1);
  expect(stderr).toContain('Line 3: D1: There is no model "FAR"');
});

test.each([
  [['--set', 'R9=1'], 'R9'],
  [['--meas', 'x avg v(nowhere)'], 'nowhere'],
  [['--fault', 'R1:short=3'], 'open'],
])('%j is a bad argument', (args, word) => {
  const { status, stderr } = backlit('sim', divider, ...args);
  expect(status).toBe(2);
  expect(stderr).toContain(word);
});

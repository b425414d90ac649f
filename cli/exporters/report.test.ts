import { expect, test } from 'vitest';
import { divided } from '../../lib/analysis/testing/divided';
import { writeProject } from '../../lib/schematic/file';
import { sandbox } from '../testing/sandbox';

const { backlit, write } = sandbox();
const TITLE = '<script>alert("x")</script> & Co';
const project = write('divided.backlit.json', writeProject(divided({ title: TITLE })));
const report = (...args: string[]) => backlit('export', project, '--format', 'report', ...args);
const headingsOf = (html: string) => [...html.matchAll(/<h2>(.*?)</g)].map(([, text]) => text);

test('the report holds every analysis in one page that loads nothing', () => {
  const { status, stdout } = report('--only=R2', '--runs=4', '--points=3', '--workers=1');
  expect(status).toBe(0);
  expect(headingsOf(stdout).join()).toBe(
    'Summary,Drawing,Specification,Waveforms,Review,Faults,Tolerances,Loop gain,Bill of materials,Assumed figures,What only hardware can show',
  );
  expect(stdout).toMatch(/>out<\/td><td[^>]*>8</);
  expect(stdout).toMatch(/Not checked<.*no rating is stated/s);
  expect(stdout).toContain('2 faults of R2 alone');
  expect(stdout).toContain('4 runs (seed 1, uniform). No limits were set, so there is no yield.');
  expect(stdout).toContain('aria-label="Phase at LP1"');
  expect(stdout).toContain('<h1>&#60;script&#62;');
  expect(stdout).not.toMatch(/<script|<link|src=|href=|NaN|undefined/);
});

test('what is skipped is said to be, and a setting reaches the parts list', () => {
  const { stdout } = report(
    '--skip=waveforms,review,faults',
    '--skip=tolerance,loop',
    '--set=R2=4k7',
  );
  expect(stdout.match(/Not run\./g)).toHaveLength(5);
  expect(headingsOf(stdout)).not.toContain('Faults');
  expect(stdout).toMatch(/<td[^>]*>4\.7 ?kΩ</);
});

test.each(['--only=R9', '--skip=emi'])('%s is a bad argument', (option) => {
  expect(report(option)).toMatchObject({ status: 2, stdout: '' });
});

import { expect, test } from 'vitest';
import { wired } from '../../lib/netlist/testing/wired';
import { writeProject } from '../../lib/schematic/file';
import { sandbox } from '../testing/sandbox';

const { backlit, write } = sandbox();
const project = write(
  'heater.backlit.json',
  writeProject(wired('V1 dc-source a GND 10\nR1 resistor a GND 100 ratedPower=2')),
);

test('a warning ends with status 0, and the table has the budget', () => {
  const { status, stdout } = backlit('check', project, '--set', 'V1=13');
  expect(status).toBe(0);
  expect(stdout).toMatch(/warning +derating +The settled power of R1 is 1.69 W/);
  expect(stdout).toMatch(/Loss: R1 +1.69 W/);
});

test('an error ends with status 1, after the JSON', () => {
  const { status, stdout } = backlit('check', project, '--set', 'V1=20', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).findings).toMatchObject([
    {
      severity: 'error',
      rule: 'overstress',
      parts: ['R1'],
      message: expect.stringMatching(/4 W.*2 W.*Source/),
    },
  ]);
  expect(backlit('check', project, '--set', 'V1=20', '--no-run').status).toBe(0);
});

test('a bad argument and a deck end with status 2', () => {
  const { status, stdout, stderr } = backlit('check', project, '--set', 'R7=1');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('R7');
  expect(backlit('check', write('deck.cir', 'title\nR1 a 0 1\n')).status).toBe(2);
});

test('what was not checked is listed, in the text and in the JSON', () => {
  const unrated = 'The voltage of R1: no rating is stated.';
  expect(backlit('check', project).stdout).toMatch(`\n  ${unrated}\n`);
  expect(JSON.parse(backlit('check', project, '--json').stdout).notChecked).toContain(unrated);
  expect(JSON.parse(backlit('check', project, '--json', '--no-run').stdout).notChecked).toEqual([
    expect.stringContaining('nothing was simulated'),
  ]);
});

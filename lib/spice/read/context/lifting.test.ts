import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { writeDeck } from '../..';
import { choose, during, heldFor, voltage, type Element } from '../../../solver';
import { deckFrom, expectClose, runDeck } from '../../testing/run';

/** High from 0.3 ms on, by way of a timer of 0.1 ms whose output is the node A_timer. */
const value = choose(heldFor(during(0.2e-3), 0.1e-3), 1, 0);
const elements: Element[] = [
  { id: 'A', part: 'A', plus: 'out', minus: '0', kind: 'voltage', value },
  { id: 'R1', part: 'R1', plus: 'out', minus: '0', kind: 'resistor', ohms: 1 },
];
const measures = [{ kind: 'avg', name: 'out', signal: voltage('out') }] as const;
const written = writeDeck({ elements }, { title: 'Timer', stop: 1e-3, measures });
const adding = (line: string) => written.replace('.options', `${line}\n.options`);
const capacitorsIn = (text: string) =>
  deckFrom(text).circuit.elements.filter(({ kind }) => kind === 'capacitor').length;

const unmarked = readFileSync(new URL('../../testing/unmarked-timer.cir', import.meta.url), 'utf8');

/** As another release might write the timer: with another body, and a marker that fits it. */
const otherRelease = written.replace(
  /\.subckt cell_timer (.*)\n.*\n([^]*?)\n\.ends/,
  (_, header: string, body: string) => {
    const other = body.replace('Rout out 0 1e3', 'Rout out 0 1000');
    const checksum = crc32(`${header}\n${other}`.replaceAll('\n+', '').toLowerCase());
    return `.subckt cell_timer ${header}\n.param backlit_timer=${checksum}\n${other}\n.ends`;
  },
);

test('the timer of another release differs from ours', () =>
  expect(otherRelease).not.toBe(written));

test.each([
  ['as written', written, 0.7],
  ['from before there were markers', unmarked, 0.7],
  ['from another release', otherRelease, 0.7],
  [
    'under another name, and in capitals',
    written.replaceAll('cell_timer', 'wait').toUpperCase(),
    0.7,
  ],
  ['with another value', written.replace('seconds=1e-4', 'seconds=0.4m'), 0.4],
])('a cell %s is its primitive', (_, text, out) => {
  expect(capacitorsIn(text)).toBe(0);
  expectClose(runDeck(text), { out });
});

test.each([
  ['whose body is edited', written.replace('(v(ramp)>1)', '(v(ramp)>3)'), { out: 0.5 }],
  [
    'with no marker, whose body is edited',
    unmarked.replace('(v(ramp)>1)', '(v(ramp)>3)'),
    { out: 0.5 },
  ],
  ['with the marker of another', written.replace('backlit_timer', 'backlit_latch'), { out: 0.7 }],
  [
    'whose output is loaded',
    adding('Rload A_timer 0 3k\n.meas tran level max v(A_timer)'),
    { out: 0.7, level: 0.75 },
  ],
  [
    'that is probed inside',
    adding('.meas tran ramp find v(XA_timer.ramp) at=0.25m'),
    { out: 0.7, ramp: 0.5 },
  ],
])('a cell %s is solved as it stands', (_, text, expected) => {
  expect(capacitorsIn(text)).toBe(2);
  expectClose(runDeck(text), expected);
});

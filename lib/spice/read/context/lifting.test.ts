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

test.each([
  ['as written', written, 0.7],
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

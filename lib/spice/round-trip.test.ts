import fc from 'fast-check';
import { test } from 'vitest';
import { writeDeck } from '.';
import { deckFrom, expectClose, runDeck } from './testing/run';

const decade = (from: number, to: number) =>
  fc.integer({ min: from * 10, max: to * 10 }).map((tenths) => 10 ** (tenths / 10));
const net = fc.constantFrom('0', 'in', 'a', '/b', '+C', 'Net-(D1-Pad2)');

/** What follows an element's letter, number and two nodes. */
const branch = fc.oneof(
  decade(2, 6).map((ohms) => ['R', `${ohms}`]),
  decade(-9, -6).map((farads) => ['C', `${farads} Rser=10`]),
  decade(-4, -1).map((henries) => ['L', `${henries} Rser=50`]),
  fc.constantFrom(
    ['D', 'SHOCKLEY'],
    ['D', 'IDEAL'],
    ['S', 'in 0 SWITCH'],
    ['G', 'in 0 1m'],
    ['B', 'I=1m*limit(v(in),-1,2)'],
  ),
);

test('a random circuit gives the same results when it is written out and read back', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(branch, net, net), { minLength: 3, maxLength: 9 }),
      fc.boolean(),
      (branches, uic) => {
        const nets = ['a', '/b', '+C', 'Net-(D1-Pad2)'];
        const text = [
          'Random',
          'V1 in 0 SIN(1 4 5k)',
          ...nets.flatMap((each, k) => [
            `RA${k} in ${each} ${k + 1}k`,
            `RB${k} ${each} 0 2k`,
            `.meas tran m${k} rms v(${each})`,
          ]),
          ...branches.map(([[letter, rest], plus, minus], k) =>
            plus === minus ? '' : `${letter}${k} ${plus} ${minus} ${rest}`,
          ),
          '.model SHOCKLEY D(IS=1n N=1.5 RS=10)',
          '.model IDEAL D(Ron=10 Vfwd=0.6 Vrev=2)',
          '.model SWITCH SW(VT=2 VH=0.5 RON=100)',
          `.tran 1u 0.5m ${uic ? 'uic' : ''}`,
        ].join('\n');
        const { circuit, run, measures } = deckFrom(text);
        const written = writeDeck(circuit, { ...run!, title: 'Random', measures });
        expectClose(runDeck(written), runDeck(text) as Record<string, number>, 2e-3, 1e-4);
      },
    ),
    { seed: 6, numRuns: 40 },
  );
});

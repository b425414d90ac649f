// Each diode also blocks a high voltage in every cycle, which must not coarsen its forward curve.
import { expect, test } from 'vitest';
import { runNgspice } from '../spice/testing/ngspice';
import { expectClose, runDeck } from '../spice/testing/run';

const COMMON = `
Vg g 0 PULSE(0 5 0 10n 10n 5u 10u)
.model SW SW(VT=2.5 RON=0.1 ROFF=1e8)
.model DA D(IS=2n N=1.7 RS=0.2)
.model DB D(IS=40n N=1.6 RS=0.05)
.tran 10n 0.4m 0 10n uic
.end`;
const HALF_BRIDGE = 'V1 in 0 400\nS1 in sw g 0 SW\nR1 sw 0 100\n';
const LAST = 'from=0.3m to=0.4m';

test.each([
  [
    'a bootstrap from a low supply',
    `${HALF_BRIDGE}V2 cc 0 3.3\nD1 cc b DA\nC1 b sw 10n\nR2 b sw 20k
     E1 m 0 b sw 1\n.meas tran boot avg v(m) ${LAST}`,
  ],
  [
    'a peak detector of a small signal',
    `V1 a 0 PULSE(-200 1 0 10n 10n 5u 10u)\nS1 a b g 0 SW\nR2 a b 10\nD1 b out DA\nC1 out 0 10n\nR1 out 0 10k
     .meas tran peak avg v(out) ${LAST}`,
  ],
  [
    'a temperature sensor at 10 µA',
    `V1 in 0 400\nR1 in d 200\nS1 d 0 g 0 SW\nV2 cc 0 10\nR2 cc s 1meg\nD1 s d DB
     .meas tran sensed find v(s) at=0.394m`,
  ],
  [
    'unlike catch diodes in parallel',
    `V1 in 0 400\nS1 in sw g 0 SW\nVa 0 a 0\nVb 0 b 0\nD1 a sw DA\nD2 b sw DB\nL1 sw out 2m\nR1 out 0 100
     .meas tran ia avg i(Va) ${LAST}\n.meas tran ib avg i(Vb) ${LAST}`,
  ],
  ...[40, 70, 110, 170].map((ohms) => [
    `the drop of a catch diode that feeds ${ohms} Ω`,
    `V1 in 0 400\nS1 in sw g 0 SW\nD1 0 sw DB\nL1 sw out 3m\nR1 out 0 ${ohms}
     .meas tran drop avg v(sw) from=0.3955m to=0.3995m`,
  ]),
  [
    'an OR of two rails that nearly match',
    `V1 a 0 PULSE(-100 12 0 10n 10n 5u 10u)\nV2 b 0 11.9\nS1 a c g 0 SW\nR2 a c 1\nD1 c out DB\nD2 b out DB\nR1 out 0 12
     .meas tran ia avg i(V1) ${LAST}\n.meas tran ib avg i(V2) ${LAST}`,
  ],
])('%s agrees with ngspice', (title, lines) => {
  const deck = `${title}\n${lines}${COMMON}`;
  const expected = runNgspice(deck);
  expect(Object.keys(expected)).toHaveLength(deck.match(/\.meas/g)!.length);
  expectClose(runDeck(deck), expected, 0.01);
});

// Each pulse sweeps many segments of the diodes' tables within a few ticks.
test('a voltage doubler draws twice the charge that it delivers, and that of its stray', () => {
  const { supplied, delivered } = runDeck(`Doubler
    V1 in 0 170
    Vh h 0 PULSE(0 5 0 2n 2n 0.96u 2u)
    Vl l 0 PULSE(0 5 1u 2n 2n 0.96u 2u)
    S1 in sw h 0 SW
    S2 sw 0 l 0 SW
    Cs in sw 12p
    Cf sw top 4.7n
    D1 in top DD
    D2 top out DD
    Co out 0 12n
    R1 out 0 1.8k
    .model SW SW(VT=2.5 RON=0.2 ROFF=1e9)
    .model DD D(IS=2u RS=8m)
    .tran 20n 300u uic
    .meas tran supplied avg i(V1) from=280u to=300u
    .meas tran delivered avg i(R1) from=280u to=300u`);
  expectClose({ supplied }, { supplied: -(2 * delivered! + (12e-12 * 170) / 2e-6) }, 1e-3);
});

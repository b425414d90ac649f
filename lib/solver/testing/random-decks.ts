import fc from 'fast-check';
import { measureResults, readDeck } from '../../spice';
import { simulate } from '../simulation';
import type { EngineName } from '../run';

const NODES = 5;
const decades = (low: number, high: number) =>
  fc
    .integer({ min: 4 * low, max: 4 * high })
    .map((quarters) => (10 ** (quarters / 4)).toPrecision(2));
const ohms = decades(0, 4);
const node = fc.integer({ min: 0, max: NODES });
const pair = fc.uniqueArray(node, { minLength: 2, maxLength: 2 });
const triple = fc.uniqueArray(node, { minLength: 3, maxLength: 3 });
const net = (k: number): string => (k === 0 ? '0' : `n${k}`);
const nets = (ks: number[]): string => ks.map(net).join(' ');

/**
 * A branch is some lines of a deck, in which `#` stands for a number that makes the names unique.
 */
type Branch = fc.Arbitrary<string>;

const waveform = fc.oneof(
  fc
    .tuple(fc.integer({ min: -3, max: 3 }), decades(0, 1.25), decades(3.5, 4.75))
    .map(([offset, volts, hertz]) => `SIN(${offset} ${volts} ${hertz})`),
  fc
    .tuple(fc.integer({ min: -9, max: 0 }), decades(0, 1.25), decades(-7, -5.5), fc.nat(20))
    .map(
      ([low, high, edge, width]) => `PULSE(${low} ${high} 3u ${edge} ${edge} ${width + 2}u 47u)`,
    ),
);

const source: Branch = fc
  .tuple(pair, waveform, decades(0, 3))
  .map(([[a, b], shape, r]) => `V# s# ${net(b)} ${shape}\nRS# s# ${net(a)} ${r}`);

const linear: Branch[] = [
  source,
  fc.tuple(pair, ohms).map(([ends, r]) => `R# ${nets(ends)} ${r}`),
  fc.tuple(pair, decades(-9, -6)).map(([ends, c]) => `C# ${nets(ends)} ${c}`),
  fc
    .tuple(pair, decades(-5, -2), decades(0, 2))
    .map(([[a, b], l, r]) => `L# ${net(a)} m# ${l}\nRL# m# ${net(b)} ${r}`),
  fc
    .tuple(pair, pair, decades(-4, -2), decades(-4, -2), fc.constantFrom(0.5, 0.99, 1))
    .map(([[a, b], [c, d], first, second, k]) =>
      [
        `LA# ${net(a)} p# ${first}\nRA# p# ${net(b)} 3`,
        `LB# ${net(c)} q# ${second}\nRB# q# ${net(d)} 2`,
        `K# LA# LB# ${k}`,
      ].join('\n'),
    ),
];

const diode: Branch = fc
  .tuple(pair, fc.constantFrom('SMALL', 'POWER', 'ZENER'))
  .map(([ends, model]) => `D# ${nets(ends)} ${model}`);

const timedSwitch: Branch = fc
  .tuple(pair, fc.integer({ min: 2, max: 15 }))
  .map(([ends, on]) => `S# ${nets(ends)} g# 0 SW\nVG# g# 0 PULSE(0 5 1u 50n 50n ${on}u 19u)`);

const transistor: Branch = fc.oneof(
  fc.tuple(triple, fc.constantFrom('QN', 'QP')).map(([ends, model]) => `Q# ${nets(ends)} ${model}`),
  fc
    .tuple(triple, fc.constantFrom('MN', 'MP'))
    .map(([ends, model]) => `M# ${nets(ends)} ${net(ends[2])} ${model}`),
);

const MODELS = `.model SMALL D(IS=2n N=1.7 RS=0.6)
.model POWER D(IS=1u N=1.2 RS=0.03)
.model ZENER D(IS=1p RS=1 BV=4.7 IBV=1m)
.model SW SW(VT=2.5 VH=0.2 RON=0.5 ROFF=10Meg)
.model QN NPN(IS=1e-14 BF=150 VAF=80 RB=10 RC=1 CJE=20p CJC=8p TF=0.4n)
.model QP PNP(IS=1e-14 BF=80 RB=10)
.model MN NMOS(VTO=1.5 KP=0.1 LAMBDA=0.02)
.model MP PMOS(VTO=-1.5 KP=0.05 LAMBDA=0.02 CBD=50p)`;

const FAMILIES = {
  linear: [],
  diode: [diode],
  switched: [timedSwitch, diode],
  transistor: [transistor],
};
export type Family = keyof typeof FAMILIES;

/** Draws the element lines of a circuit in which resistors tie every node to ground. */
export function randomCircuit(family: Family): fc.Arbitrary<string[]> {
  const tree = Array.from({ length: NODES }, (_, k) =>
    fc.tuple(fc.nat(k), decades(1, 4)).map(([to, r]) => `R# ${nets([k + 1, to])} ${r}`),
  );
  const some = (branch: Branch, minLength: number, maxLength: number) =>
    fc.array(branch, { minLength, maxLength });
  return fc
    .tuple(
      fc.tuple(source, ...tree),
      some(fc.oneof(...linear), 3, 8),
      ...FAMILIES[family].map((branch) => some(branch, 1, 3)),
    )
    .map((groups) => groups.flat().flatMap((text, k) => text.replaceAll('#', `${k}`).split('\n')));
}

/** Returns a deck that measures the mean, the RMS and one value of each node's voltage. */
export function deckOf(lines: readonly string[], control = '.tran 1u 200u'): string {
  const measures = Array.from({ length: NODES }, (_, k) => net(k + 1)).flatMap((name, k) => [
    `.meas tran avg${k} avg v(${name}) from=0 to=200u`,
    `.meas tran rms${k} rms v(${name}) from=0 to=200u`,
    `.meas tran end${k} find v(${name}) at=190.7u`,
  ]);
  return ['Random circuit', ...lines, MODELS, control, ...measures, '.end', ''].join('\n');
}

export function solveDeck(text: string, engine?: EngineName): Record<string, number | null> {
  const { deck, diagnostics } = readDeck(text);
  if (!deck?.run) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const simulation = simulate(deck.circuit, { ...deck.run, engine });
  return measureResults(deck.measures, simulation.measurements());
}

/**
 * The model language's logic and memory as small subcircuits, each with the primitive that it
 * stands for. The writer prints them with a marker (see marker.ts), and the reader takes a marked
 * subcircuit as that primitive. A body may be improved, but a cell's name, pins, parameters and
 * meaning stay, since decks that were exported earlier are read by them.
 *
 * A level is true above 0.5 V, and no input draws current.
 */
import {
  clock,
  during,
  flipFlop,
  held,
  integral,
  latch,
  sampled,
  timer,
  toSignal,
  type Condition,
  type Element,
  type Signal,
  type Value,
} from '../../solver/language';
import { exceeds, less } from '../expression/algebra';

type Values = Readonly<Record<string, number>>;
type Inputs = readonly Value[];

export type Cell = {
  readonly pins: readonly string[];
  readonly parameters: readonly string[];
  readonly body: readonly string[];
} & (
  | { readonly gives: 'level'; meaning(inputs: Inputs, values: Values): Condition }
  | { readonly gives: 'signal'; meaning(inputs: Inputs, values: Values): Signal }
  | {
      readonly gives: 'inductor';
      meaning(
        values: Values,
      ): Omit<Element & { kind: 'inductor' }, 'id' | 'part' | 'plus' | 'minus'>;
    }
  | { readonly gives: 'nothing' }
);

/** SPICE has no infinity. */
export const FOR_EVER = 1e9;
/** Until the comparators have settled, nothing is latched. */
const STARTED = '(time>5e-9)';

const high = (node: string): string => `(v(${node})>0.5)`;
const low = (node: string): string => `(v(${node})<=0.5)`;
const isTrue = (input: Value): Condition => exceeds(input, 0.5);
const resetBy = (input: Value): Condition | undefined => (input === 0 ? undefined : isTrue(input));

const lag = (node: string, target: string, farads = '1e-12'): string[] => [
  `B${node} ${node} 0 I=-1e-3*${target}`,
  `R${node} ${node} 0 1e3`,
  `C${node} ${node} 0 ${farads}`,
];

/**
 * A lag of 1 ns lets Newton's method converge around any loop, and its error control makes SPICE
 * find each edge. A switch that acts at 90 % and 10 % turns it into a clean delay. What latches
 * takes hold at 50 %, so that no pulse is too short for it.
 */
const delayed = (target: string): string[] => [
  ...lag('lag', target),
  'Iout 0 out 1e-3',
  'Rout out 0 1e3',
  'Sout out 0 0 lag schmitt',
  '.model schmitt SW(VT=-0.5 VH=0.4 RON=1e-3 ROFF=1e12)',
];

const latching = (sets: string, keeps = high('lag')): string[] => [
  ...delayed(`${low('reset')}*(${keeps} + ${sets} > 0)`),
  '.ic v(lag)=0',
];

/** Resets and samples have a time constant of 0.2 ns, and so are over well within one delay. */
const towards = (node: string, target: string): string => `(${target}-v(${node}))*5e9`;

const store = (
  node: string,
  rate: string,
  initial = '{initial}',
  reset = high('reset'),
): string[] => [
  `B${node} ${node} 0 I=-1e-12*(${reset} ? ${towards(node, initial)} : ${rate})`,
  `C${node} ${node} 0 1e-12`,
  `.ic v(${node})=${initial}`,
];

const HOLDING = `${high('take')}*${STARTED}`;
/** The clock is high, but a lagging copy of it is not yet. */
const EDGE = `${high('clk')}*${STARTED}*(v(before)<=0.75)`;

export const CELLS = {
  // The nanovolts keep an input that rests on its threshold from chattering on rounding errors.
  comparator: {
    pins: ['in', 'ref', 'out'],
    parameters: ['rise', 'fall'],
    body: delayed(`(v(in,ref) > (${high('out')} ? {fall+1e-9} : {rise+2e-9}))`),
    gives: 'level',
    meaning: ([input, reference], { rise, fall }) => {
      return { is: 'above', of: toSignal(less(input, reference)), rise, fall };
    },
  },
  latch: {
    pins: ['set', 'reset', 'out'],
    parameters: [],
    body: latching(`${high('set')}*${STARTED}`),
    gives: 'level',
    meaning: ([set, reset]) => latch({ set: isTrue(set), reset: isTrue(reset) }),
  },
  flipflop: {
    pins: ['data', 'clk', 'reset', 'out'],
    parameters: [],
    body: [
      ...lag('before', `${high('clk')}*${STARTED}`),
      ...latching(`${EDGE}*${high('data')}`, `(1 - ${EDGE} > 0.5)*${high('lag')}`),
    ],
    gives: 'level',
    meaning: ([data, edge, reset]) =>
      flipFlop({ data: isTrue(data), clock: isTrue(edge), reset: isTrue(reset) }),
  },
  timer: {
    pins: ['run', 'reset', 'out'],
    parameters: ['seconds'],
    body: [
      '.param rate={1/max(seconds-2.3e-9,2e-10)}',
      ...store('ramp', `{rate}*${high('run')}*${low('out')}`, '0'),
      ...latching('(v(ramp)>1)'),
    ],
    gives: 'level',
    meaning: ([run, reset], { seconds }) =>
      timer({ run: isTrue(run), reset: isTrue(reset), seconds }),
  },
  clock: {
    pins: ['out'],
    parameters: ['period', 'width', 'start'],
    body: [
      '.param edge={min(1e-9,min(width,period-width)/100)}',
      'Vout out 0 PULSE(0 1 {start} {edge} {edge} {width-edge} {period})',
    ],
    gives: 'level',
    meaning: (_, { period, width, start }) => clock(period, width, start),
  },
  during: {
    pins: ['out'],
    parameters: ['start', 'stop'],
    body: ['Vout out 0 PWL({start} 0 {start+1e-9} 1 {stop} 1 {stop*(1+1e-12)+1e-9} 0)'],
    gives: 'level',
    meaning: (_, { start, stop }) => during(start, stop < FOR_EVER ? stop : Infinity),
  },
  integrator: {
    pins: ['in', 'reset', 'out'],
    parameters: ['initial'],
    body: store('out', 'v(in)'),
    gives: 'signal',
    meaning: ([rate, reset], { initial }) => integral(rate, { initial, reset: resetBy(reset) }),
  },
  // One store tracks the input until the edge, and the other then copies it.
  sampler: {
    pins: ['in', 'take', 'reset', 'out'],
    parameters: ['initial'],
    body: [
      ...store(
        'track',
        `(${HOLDING} > 0 ? 0 : ${towards('track', 'v(in)')})`,
        '{initial}',
        `${high('reset')}*${HOLDING} > 0`,
      ),
      ...store('out', `(${HOLDING} > 0 ? ${towards('out', 'v(track)')} : 0)`),
    ],
    gives: 'signal',
    meaning: ([of, take, reset], { initial }) =>
      sampled(of, isTrue(take), { initial, reset: resetBy(reset) }),
  },
  // A held value is refreshed at events too, so its lag is only a twentieth of its interval.
  hold: {
    pins: ['in', 'out'],
    parameters: ['interval'],
    body: lag('out', 'v(in)', '{interval/20e3}'),
    gives: 'signal',
    meaning: ([of], { interval }) => held(toSignal(of), interval),
  },
  // The flux is counted in units of the flux at the knee.
  choke: {
    pins: ['a', 'b'],
    parameters: ['henries', 'knee', 'saturated', 'initial'],
    body: [
      '.param slope={knee*henries/saturated} gain={1e-12/(knee*henries)}',
      '.param inside={min(max(initial,-knee),knee)}',
      'Bflux 0 flux I={gain}*v(a,b)',
      'Cflux flux 0 1e-12',
      '.ic v(flux)={inside/knee+(initial-inside)/slope}',
      'Bcoil a b I={slope}*v(flux) + ({knee}-{slope})*pwl(v(flux), -2,-1, -1,-1, 1,1, 2,1)',
    ],
    gives: 'inductor',
    meaning: ({ henries, knee, saturated, initial }) => {
      return { kind: 'inductor', henries, initial, saturation: { amps: knee, henries: saturated } };
    },
  },
  stray: { pins: ['a', 'b'], parameters: [], body: ['Cstray a b 1e-13'], gives: 'nothing' },
} as const satisfies Record<string, Cell>;

export type CellName = keyof typeof CELLS;

/** What follows the name on a cell's `.subckt` line. */
export const headerOfCell = ({ pins, parameters }: Cell): string =>
  [...pins, ...parameters.map((name) => `${name}=0`)].join(' ');

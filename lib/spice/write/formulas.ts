import {
  bare,
  bareCondition,
  inputsOf,
  operandsOf,
  type BareCondition,
  type BareSignal,
  type ConditionOf,
  type Graph,
  type SignalOf,
} from '../../solver/graph';
import { GROUND, type Condition, type Junction, type Signal, type Waveform } from '../../solver/language';
import { VOLTS_PER_KELVIN } from '../read/devices/semiconductor';
import type { Listing } from './listing';
import { delayed, isHigh, lag, rampRate, STARTED, store, towards } from './memory';
import { printNumber } from './names';
import { printWaveform } from './sources';

type Vertex = BareSignal | BareCondition;

/** A formula that is used twice and is longer than this gets a node of its own. */
const LONGEST_REPEATED = 60;
const LONGEST = 1500;
const SPICE_KELVIN = 300.15;
/** A held value is refreshed at events too, so its lag is much shorter than its interval. */
const HELD_LAG = 1 / 20;

const operand = (value: number): string =>
  value < 0 ? `(${printNumber(value)})` : printNumber(value);

export function diodeModel(listing: Listing, diode: Junction): string {
  const { saturationAmps, thermalVolts, ohms, breakdown } = diode;
  const values = {
    IS: saturationAmps,
    N: thermalVolts / (VOLTS_PER_KELVIN * SPICE_KELVIN),
    RS: ohms,
    ...(breakdown && { BV: breakdown.volts, IBV: breakdown.amps }),
  };
  const pairs = Object.entries(values).map(([key, value]) => `${key}=${printNumber(value)}`);
  return listing.model('junction', `D(${pairs.join(' ')})`);
}

function nested(name: string, [first, ...others]: readonly string[]): string {
  return others.reduce((inner, next) => `${name}(${inner}, ${next})`, first);
}

/** Prints signals and conditions as the formulas of B elements, adding what those refer to. */
export class Formulas {
  private readonly onNodes = new Map<Vertex, string>();
  private readonly uses = new Map<Vertex, number>();
  private readonly rails = new Map<string, string>();
  /** The elements behind a node with memory are printed afterwards, since they may refer to it. */
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly listing: Listing,
    private readonly graph: Graph,
    private readonly currentOf: (element: string) => string,
  ) {
    const used = [
      graph.circuit.elements.flatMap((element) => ('value' in element ? [bare(element.value)] : [])),
      (graph.circuit.outputs ?? []).map(({ signal }) => bare(signal)),
      graph.signals.flatMap((node) => operandsOf(node).map(bare)),
      graph.signalsOf('choose').map(({ when }) => bareCondition(when)),
      graph.conditions.flatMap((node) => inputsOf(node).map(bareCondition)),
      graph.conditions.flatMap((node) => (node.is === 'above' ? [bare(node.of)] : [])),
    ];
    for (const node of used.flat()) this.uses.set(node, (this.uses.get(node) ?? 0) + 1);
  }

  signal(signal: Signal): string {
    const node = bare(signal);
    return this.shared(node, () => this.printSignal(node));
  }

  condition(condition: Condition): string {
    const node = bareCondition(condition);
    return this.shared(node, () => this.printCondition(node));
  }

  /** A node whose voltage is the formula. */
  onNode(purpose: string, formula: string): string {
    const node = this.listing.newNode(purpose);
    this.listing.hang('B', [node, GROUND], `V=${formula}`);
    return node;
  }

  finish(): void {
    for (const work of this.pending) work();
  }

  private shared(node: Vertex, print: () => string): string {
    const known = this.onNodes.get(node);
    if (known) return known;
    const text = print();
    const limit = (this.uses.get(node) ?? 0) > 1 ? LONGEST_REPEATED : LONGEST;
    if (text.length <= limit || this.onNodes.has(node)) return text;
    const reference =
      'op' in node ? `v(${this.onNode('value', text)})` : isHigh(this.onNode('gate', `${text} ? 1 : 0`));
    this.onNodes.set(node, reference);
    return reference;
  }

  /** Names the node at once, and leaves its elements to `build`, among those of its own part. */
  private promise(vertex: Vertex, purpose: string, build: (node: string) => void): string {
    const { listing } = this;
    const part = this.graph.holds(vertex) ? this.graph.partOf(vertex) : listing.part;
    const node = listing.within(part, () => listing.newNode(purpose));
    const reference = 'op' in vertex ? `v(${node})` : isHigh(node);
    this.onNodes.set(vertex, reference);
    this.pending.push(() => listing.within(part, () => build(node)));
    return reference;
  }

  private source(vertex: Vertex, purpose: string, wave: Waveform): string {
    return this.promise(vertex, purpose, (node) =>
      this.listing.hang('V', [node, GROUND], printWaveform(wave)),
    );
  }

  private printSignal(node: BareSignal): string {
    const { listing } = this;
    const operands = (): string[] => operandsOf(node).map((each) => this.signal(each));
    switch (node.op) {
      case 'constant':
        return operand(node.value);
      case 'time':
        return 'time';
      case 'wave':
        return this.source(node, 'wave', node.wave);
      case 'voltage': {
        const [plus, minus] = [listing.node(node.plus), listing.node(node.minus)];
        if (plus === minus) return '0';
        if (plus === GROUND) return `(-v(${minus}))`;
        return minus === GROUND ? `v(${plus})` : `v(${plus},${minus})`;
      }
      case 'current':
        return this.currentOf(node.element);
      case 'sum':
        return `(${operands().join(' + ') || '0'})`;
      case 'scale':
        return `(${printNumber(node.gain)}*${operands()[0]})`;
      case 'min':
      case 'max':
        return nested(node.op, operands());
      case 'curve':
        return this.curve(node);
      case 'choose':
        return `(${this.condition(node.when)} ? ${operands().join(' : ')})`;
      case 'math':
        return this.math(node, operands());
      case 'junction':
        return this.promise(node, 'amps', (amps) => this.junction(node, amps));
      case 'held':
        return this.promise(node, 'held', (held) => lag(listing, held, operands()[0], node.interval * HELD_LAG));
      case 'integral':
        return this.promise(node, 'integral', (total) =>
          store(listing, total, this.unlessReset(node, total, operands()[0]), node.initial),
        );
      case 'sampled':
        return this.promise(node, 'sample', (sample) => this.sampler(node, sample));
    }
  }

  /** ngspice's `pwl` goes on along its first and last lines. */
  private curve({ of, points, slopeBelow, slopeAbove }: SignalOf<'curve'>): string {
    const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
    const span = Math.max(1, Math.abs(x0), Math.abs(x1));
    const all = [[x0 - span, y0 - slopeBelow * span], ...points, [x1 + span, y1 + slopeAbove * span]];
    return `pwl(${this.signal(of)}, ${all.map((point) => point.map(printNumber).join(',')).join(', ')})`;
  }

  private math({ fn, of }: SignalOf<'math'>, [a, b]: readonly string[]): string {
    if (fn === 'multiply' || fn === 'divide') return `(${a}${fn === 'multiply' ? '*' : '/'}${b})`;
    if (fn !== 'power') return `${fn}(${a})`;
    const exponent = bare(of[1]);
    // ngspice's pow drops the sign of its base, and its pwr keeps it.
    const isOdd = exponent.op === 'constant' && Math.abs(exponent.value % 2) === 1;
    return `${isOdd ? 'pwr' : 'pow'}(${a}, ${b})`;
  }

  /** A real diode on a copy of the voltage, since SPICE knows how to converge on one. */
  private junction({ of, junction }: SignalOf<'junction'>, amps: string): void {
    const { listing } = this;
    const [anode, cathode] = [this.onNode('anode', this.signal(of)), listing.newNode('cathode')];
    listing.hang('D', [anode, cathode], diodeModel(listing, junction));
    listing.hang('B', [amps, GROUND], `V=i(${listing.hang('V', [cathode, GROUND], 0)})`);
  }

  private unlessReset(of: SignalOf<'integral' | 'sampled'>, node: string, rate: string): string {
    const reset = of.reset ? this.condition(of.reset) : '0';
    return reset === '0' ? rate : `(${reset} ? ${towards(node, operand(of.initial))} : ${rate})`;
  }

  /** One store tracks the input until the edge, and the other then copies it. */
  private sampler(of: SignalOf<'sampled'>, sample: string): void {
    const { listing } = this;
    const tracker = listing.newNode('track');
    const on = `(${this.condition(of.on)} && ${STARTED})`;
    const tracking = towards(tracker, this.signal(of.of));
    store(listing, tracker, `(${on} ? ${this.unlessReset(of, tracker, '0')} : ${tracking})`, of.initial);
    const copying = `(${on} ? ${towards(sample, `v(${tracker})`)} : 0)`;
    store(listing, sample, this.unlessReset(of, sample, copying), of.initial);
  }

  private printCondition(node: BareCondition): string {
    const inputs = (): string[] => inputsOf(node).map((each) => this.condition(each));
    const level = { shape: 'pulse', low: 0, high: 1, rise: 0, fall: 0 } as const;
    switch (node.is) {
      case 'fixed':
        return node.value ? '1' : '0';
      case 'not':
        return negated(inputs()[0]);
      case 'all':
        return `(${inputs().join(' && ') || '1'})`;
      case 'any':
        return `(${inputs().join(' || ') || '0'})`;
      case 'clock':
        return this.source(node, 'clock', { ...level, delay: node.delay, width: node.high, period: node.period });
      case 'during':
        if (node.from <= 0 && node.to === Infinity) return '1';
        return this.source(node, 'during', { ...level, delay: node.from, width: node.to - node.from, period: Infinity });
      default:
        return this.promise(node, node.is, (output) =>
          delayed(this.listing, output, this.rail(), (lagging) => this.next(node, output, lagging)),
        );
    }
  }

  /** The level that a condition with memory is heading for. */
  private next(
    node: ConditionOf<'above' | 'latch' | 'flip-flop' | 'timer'>,
    output: string,
    lagging: string,
  ): string {
    const { listing } = this;
    const inputs = inputsOf(node).map((each) => this.condition(each));
    if (node.is === 'above') {
      const [rise, fall] = [operand(node.rise), operand(node.fall)];
      const level = rise === fall ? rise : `(${isHigh(output)} ? ${fall} : ${rise})`;
      return `(${this.signal(node.of)}>${level})`;
    }
    const free = negated(inputs[inputs.length - 1]);
    if (node.is === 'timer') {
      const ramp = listing.newNode('ramp');
      const running = `(${inputs[0]} && ${negated(isHigh(output))} ? ${rampRate(node.seconds)} : 0)`;
      store(listing, ramp, `(${free} ? ${running} : ${towards(ramp, '0')})`, 0);
      return `(${free} && v(${ramp})>1)`;
    }
    listing.memories.set(lagging, 0);
    if (node.is === 'latch') return `(${free} && (${isHigh(lagging)} || ${inputs[0]} && ${STARTED}))`;
    // The data is taken while the clock is high but a lagging copy of it is not yet.
    const [clock, before] = [`${inputs[1]} && ${STARTED}`, listing.newNode('before')];
    lag(listing, before, `(${clock} ? 1 : 0)`);
    return `(${free} && ((${clock} && v(${before})<0.75) ? ${inputs[0]} : ${isHigh(lagging)}))`;
  }

  private rail(): string {
    const { listing } = this;
    const known = this.rails.get(listing.part);
    if (known) return known;
    const rail = listing.newNode('high');
    listing.hang('V', [rail, GROUND], 1);
    this.rails.set(listing.part, rail);
    return rail;
  }
}

function negated(condition: string): string {
  if (condition === '0' || condition === '1') return condition === '0' ? '1' : '0';
  const [, node, sign] = /^\((v\(\w+\))(>|<=)0\.5\)$/.exec(condition) ?? [];
  return node ? `(${node}${sign === '>' ? '<=' : '>'}0.5)` : `(!${condition})`;
}

import {
  bare,
  bareCondition,
  inputsOf,
  operandsOf,
  type BareCondition,
  type BareSignal,
  type Graph,
  type SignalOf,
} from '../../solver/graph';
import {
  GROUND,
  type Condition,
  type Junction,
  type Signal,
  type Waveform,
} from '../../solver/language';
import { VOLTS_PER_KELVIN } from '../read/devices/semiconductor';
import {
  and,
  either,
  FALSE,
  isHigh,
  levelOf,
  negated,
  or,
  printGate,
  TRUE,
  type Gate,
} from './gates';
import type { Listing } from './listing';
import { Memory } from './memory';
import { printNumber, printOperand } from './names';
import { printWaveform } from './sources';

type Vertex = BareSignal | BareCondition;

/** A formula that is used twice and is longer than this gets a node of its own. */
const LONGEST_REPEATED = 45;
const LONGEST = 1500;
/** Well within the reader's limit, which counts the brackets of logic too. */
const DEEPEST = 10;
const SPICE_KELVIN = 300.15;
/** A held value is refreshed at events too, so its lag is much shorter than its interval. */
const HELD_LAG = 1 / 20;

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

/** ngspice's `min` and `max` take two values. */
function paired(name: string, values: readonly string[]): string {
  if (values.length === 1) return values[0];
  const half = values.length >> 1;
  return `${name}(${paired(name, values.slice(0, half))}, ${paired(name, values.slice(half))})`;
}

function depthOf(formula: string): number {
  let [open, deepest] = [0, 0];
  for (const char of formula) {
    if (char === '(') deepest = Math.max(deepest, ++open);
    if (char === ')') open--;
  }
  return deepest;
}

/** ngspice's `pwl` goes on along its first and last lines. */
function printCurve({ points, slopeBelow, slopeAbove }: SignalOf<'curve'>, input: string): string {
  const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
  const span = Math.max(1, Math.abs(x0), Math.abs(x1));
  const all = [[x0 - span, y0 - slopeBelow * span], ...points, [x1 + span, y1 + slopeAbove * span]];
  return `pwl(${input}, ${all.map((point) => point.map(printNumber).join(',')).join(', ')})`;
}

function printMath({ fn, of }: SignalOf<'math'>, [a, b]: readonly string[]): string {
  if (fn === 'multiply' || fn === 'divide') return `(${a}${fn === 'multiply' ? '*' : '/'}${b})`;
  if (fn !== 'power') return `${fn}(${a})`;
  const exponent = bare(of[1]);
  // ngspice's pow drops the sign of its base, and its pwr keeps it.
  const isOdd = exponent.op === 'constant' && Math.abs(exponent.value % 2) === 1;
  return `${isOdd ? 'pwr' : 'pow'}(${a}, ${b})`;
}

/** Prints signals and conditions as the formulas of B elements, adding what those refer to. */
export class Formulas {
  private readonly nodes = new Map<Vertex, string>();
  private readonly uses = new Map<Vertex, number>();
  private readonly memory: Memory;
  /** The elements behind a node with memory are printed afterwards, since they may refer to it. */
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly listing: Listing,
    private readonly graph: Graph,
    private readonly currentOf: (element: string) => string,
  ) {
    this.memory = new Memory(listing);
    const used = [
      graph.circuit.elements.flatMap((element) =>
        'value' in element ? [bare(element.value)] : [],
      ),
      (graph.circuit.outputs ?? []).map(({ signal }) => bare(signal)),
      graph.signals.flatMap((node) => operandsOf(node).map(bare)),
      graph.signalsOf('choose').map(({ when }) => bareCondition(when)),
      graph.conditions.flatMap((node) => inputsOf(node).map(bareCondition)),
      graph.conditions.flatMap((node) => (node.is === 'above' ? [bare(node.of)] : [])),
    ];
    for (const node of used.flat()) this.uses.set(node, (this.uses.get(node) ?? 0) + 1);
  }

  signal(signal: Signal): string {
    const vertex = bare(signal);
    const formula = this.nodes.has(vertex) ? '' : this.printSignal(vertex);
    if (this.isTooLong(vertex, formula)) this.nodes.set(vertex, this.onNode('value', formula));
    const node = this.nodes.get(vertex);
    return node ? `v(${node})` : formula;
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

  private gate(condition: Condition | undefined): Gate {
    if (!condition) return FALSE;
    const vertex = bareCondition(condition);
    const gate = this.nodes.has(vertex) ? TRUE : this.gateOf(vertex);
    if ('terms' in gate && this.isTooLong(vertex, printGate(gate))) {
      this.nodes.set(vertex, this.onNode('gate', levelOf(gate)));
    }
    const node = this.nodes.get(vertex);
    return node ? isHigh(node) : gate;
  }

  private isTooLong(vertex: Vertex, formula: string): boolean {
    if ('op' in vertex && operandsOf(vertex).length === 0) return false;
    const limit = (this.uses.get(vertex) ?? 0) > 1 ? LONGEST_REPEATED : LONGEST;
    return formula.length > limit || depthOf(formula) > DEEPEST;
  }

  /** Names the node at once, and leaves its elements to `build`, among those of its own part. */
  private promise(vertex: Vertex, purpose: string, build: (node: string) => void): void {
    const { listing } = this;
    const part = this.graph.holds(vertex) ? this.graph.partOf(vertex) : listing.part;
    const node = listing.within(part, () => listing.newNode(purpose));
    this.nodes.set(vertex, node);
    this.pending.push(() => listing.within(part, () => build(node)));
  }

  private source(node: string, wave: Waveform): void {
    this.listing.hang('V', [node, GROUND], printWaveform(wave));
  }

  private operands(vertex: BareSignal): string[] {
    return operandsOf(vertex).map((each) => this.signal(each));
  }

  /** Nothing for a signal that is promised a node. */
  private printSignal(vertex: BareSignal): string {
    switch (vertex.op) {
      case 'constant':
        return printOperand(vertex.value);
      case 'time':
        return 'time';
      case 'voltage': {
        const [plus, minus] = [this.listing.node(vertex.plus), this.listing.node(vertex.minus)];
        if (plus === minus) return '0';
        if (plus === GROUND) return `(-v(${minus}))`;
        return minus === GROUND ? `v(${plus})` : `v(${plus},${minus})`;
      }
      case 'current':
        return this.currentOf(vertex.element);
      case 'sum':
        return `(${this.operands(vertex).join(' + ') || '0'})`;
      case 'scale': {
        const [of] = this.operands(vertex);
        if (vertex.gain === 1) return of;
        return vertex.gain === -1 ? `(-${of})` : `(${printNumber(vertex.gain)}*${of})`;
      }
      case 'min':
      case 'max':
        return paired(vertex.op, this.operands(vertex));
      case 'curve':
        return printCurve(vertex, this.signal(vertex.of));
      case 'choose':
        return either(this.gate(vertex.when), this.signal(vertex.yes), this.signal(vertex.no));
      case 'math':
        return printMath(vertex, this.operands(vertex));
      default:
        this.promise(vertex, vertex.op, (node) => this.buildSignal(vertex, node));
        return '';
    }
  }

  private buildSignal(vertex: BareSignal, node: string): void {
    const { listing, memory } = this;
    const [input] = this.operands(vertex);
    if (vertex.op === 'wave') this.source(node, vertex.wave);
    if (vertex.op === 'held') memory.lag(node, input, vertex.interval * HELD_LAG);
    if (vertex.op === 'integral' || vertex.op === 'sampled') {
      const start = { initial: vertex.initial, reset: this.gate(vertex.reset) };
      if (vertex.op === 'integral') memory.integral(node, input, start);
      else memory.sample(node, input, this.gate(vertex.on), start);
    }
    if (vertex.op === 'junction') {
      // A real diode on a copy of the voltage, since SPICE knows how to converge on one.
      const [anode, cathode] = [this.onNode('anode', input), listing.newNode('cathode')];
      listing.hang('D', [anode, cathode], diodeModel(listing, vertex.junction));
      listing.hang('B', [node, GROUND], `V=i(${listing.hang('V', [cathode, GROUND], 0)})`);
    }
  }

  private inputs(vertex: BareCondition): Gate[] {
    return inputsOf(vertex).map((each) => this.gate(each));
  }

  private gateOf(vertex: BareCondition): Gate {
    if (vertex.is === 'fixed') return vertex.value ? TRUE : FALSE;
    if (vertex.is === 'not') return negated(this.gate(vertex.of));
    if (vertex.is === 'all') return and(...this.inputs(vertex));
    if (vertex.is === 'any') return or(...this.inputs(vertex));
    const isAlways = vertex.is === 'during' && vertex.from <= 0 && vertex.to === Infinity;
    if (!isAlways) this.promise(vertex, vertex.is, (node) => this.buildCondition(vertex, node));
    return TRUE;
  }

  private buildCondition(vertex: BareCondition, node: string): void {
    const { memory } = this;
    const [first, second, third] = this.inputs(vertex);
    const pulse = (delay: number, width: number, period: number): void =>
      this.source(node, {
        shape: 'pulse',
        low: 0,
        high: 1,
        rise: 0,
        fall: 0,
        delay,
        width,
        period,
      });
    if (vertex.is === 'clock') pulse(vertex.delay, vertex.high, vertex.period);
    if (vertex.is === 'during') pulse(vertex.from, vertex.to - vertex.from, Infinity);
    if (vertex.is === 'above')
      memory.comparator(node, this.signal(vertex.of), vertex.rise, vertex.fall);
    if (vertex.is === 'timer') memory.timer(node, first, second, vertex.seconds);
    if (vertex.is === 'latch') memory.latch(node, first, second);
    if (vertex.is === 'flip-flop') memory.flipFlop(node, first, second, third);
  }
}

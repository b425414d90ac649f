/**
 * Logic and memory in B, S, R and C elements. A condition with memory is a short lag followed by a
 * switch with hysteresis. The lag lets Newton's method converge around any loop, and its error
 * control makes SPICE find each edge; the switch turns it into a clean delay.
 */
import { GROUND } from '../../solver/language';
import { and, either, exceeding, given, isHigh, levelOf, negated, or, type Gate } from './gates';
import type { Listing } from './listing';
import { printNumber, printOperand } from './names';

const LAG_SECONDS = 1e-9;
const LAG_OHMS = 1e3;
/** The switch acts at 90 % and 10 %, while a latch takes hold at 50 %: no pulse is too short. */
const SWITCH = 'SW(VT=0.5 VH=0.4 RON=1 ROFF=1e9)';
const DELAY_SECONDS = LAG_SECONDS * Math.LN10;
/** Resets and samples are over well within one delay. */
const CAPTURE_SECONDS = LAG_SECONDS / 5;
const STORE_FARADS = 1e-12;
/** Until the comparators have settled, nothing is latched. */
const STARTED = exceeding('time', printNumber(5 * LAG_SECONDS));

interface Resettable {
  readonly initial: number;
  readonly reset: Gate;
}

/** The rate that takes a node to `target` at once. */
const towards = (node: string, target: string): string =>
  `(${target}-v(${node}))*${printNumber(1 / CAPTURE_SECONDS)}`;

/** Each method builds the elements that drive the node it is given. */
export class Memory {
  private readonly rails = new Map<string, string>();

  constructor(private readonly listing: Listing) {}

  lag(node: string, target: string, seconds = LAG_SECONDS): void {
    const { listing } = this;
    listing.hang('B', [node, GROUND], `I=${printNumber(-1 / LAG_OHMS)}*${target}`);
    listing.hang('R', [node, GROUND], LAG_OHMS);
    listing.hang('C', [node, GROUND], seconds / LAG_OHMS);
  }

  integral(node: string, rate: string, { initial, reset }: Resettable): void {
    const { listing } = this;
    const whole = either(reset, towards(node, printOperand(initial)), rate);
    const start = initial ? ` IC=${printNumber(initial)}` : '';
    listing.hang('B', [node, GROUND], `I=${printNumber(-STORE_FARADS)}*${whole}`);
    listing.hang('C', [node, GROUND], printNumber(STORE_FARADS) + start);
    listing.memories.set(node, initial);
  }

  /** One store tracks the input until the edge, and the other then copies it. */
  sample(node: string, input: string, on: Gate, { initial, reset }: Resettable): void {
    const [tracker, holding] = [this.listing.newNode('track'), and(on, STARTED)];
    const tracking = either(holding, '0', towards(tracker, input));
    this.integral(tracker, tracking, { initial, reset: and(reset, holding) });
    this.integral(node, either(holding, towards(node, `v(${tracker})`), '0'), { initial, reset });
  }

  comparator(node: string, input: string, rise: number, fall: number): void {
    const [up, down] = [printOperand(rise), printOperand(fall)];
    this.delayed(node, () => exceeding(input, up === down ? up : either(isHigh(node), down, up)));
  }

  timer(node: string, run: Gate, reset: Gate, seconds: number): void {
    const ramp = this.listing.newNode('ramp');
    const rate = printNumber(1 / Math.max(seconds - DELAY_SECONDS, CAPTURE_SECONDS));
    const running = and(given(run, negated(reset)), negated(isHigh(node)));
    this.integral(ramp, `${rate}*${levelOf(running)}`, { initial: 0, reset });
    this.delayed(node, (own) =>
      and(negated(reset), or(this.kept(own), exceeding(`v(${ramp})`, '1'))),
    );
  }

  latch(node: string, set: Gate, reset: Gate): void {
    this.delayed(node, (own) => and(negated(reset), or(this.kept(own), and(set, STARTED))));
  }

  /** The data is taken while the clock is high but a lagging copy of it is not yet. */
  flipFlop(node: string, data: Gate, clock: Gate, reset: Gate): void {
    const before = this.listing.newNode('before');
    this.lag(before, levelOf(and(clock, STARTED)));
    const edge = and(clock, STARTED, negated(exceeding(`v(${before})`, '0.75')));
    this.delayed(node, (own) =>
      and(negated(reset), or(and(edge, data), and(negated(edge), this.kept(own)))),
    );
  }

  private kept(node: string): Gate {
    this.listing.memories.set(node, 0);
    return isHigh(node);
  }

  /** `target` may ask for the lag's own node. */
  private delayed(node: string, target: (own: string) => Gate): void {
    const { listing } = this;
    const own = listing.newNode('lag');
    this.lag(own, levelOf(target(own)));
    listing.hang('S', [node, this.rail(), own, GROUND], listing.model('logic', SWITCH));
    listing.hang('R', [node, GROUND], LAG_OHMS);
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

/**
 * Logic and memory in B, S, R and C elements. A condition with memory is a short lag followed by a
 * switch with hysteresis. The lag lets Newton's method converge around any loop, and its error
 * control makes SPICE find each edge; the switch turns it into a clean delay.
 */
import { GROUND } from '../../solver/language';
import type { Listing } from './listing';
import { printNumber } from './names';

const LAG_SECONDS = 1e-9;
const LAG_OHMS = 1e3;
/** The switch acts at 90 % and 10 %, while a latch takes hold at 50 %: no pulse is too short. */
const SWITCH = 'SW(VT=0.5 VH=0.4 RON=1 ROFF=1e9)';
export const DELAY_SECONDS = LAG_SECONDS * Math.LN10;
/** Resets and samples are over well within one delay. */
const CAPTURE_SECONDS = LAG_SECONDS / 5;
const STORE_FARADS = 1e-12;
/** Until the comparators have settled, nothing is latched. */
export const STARTED = `time>${printNumber(5 * LAG_SECONDS)}`;

export const isHigh = (node: string): string => `(v(${node})>0.5)`;

/** Makes `node` follow `target` through one pole. */
export function lag(listing: Listing, node: string, target: string, seconds = LAG_SECONDS): void {
  listing.hang('B', [node, GROUND], `I=${printNumber(-1 / LAG_OHMS)}*${target}`);
  listing.hang('R', [node, GROUND], LAG_OHMS);
  listing.hang('C', [node, GROUND], seconds / LAG_OHMS);
}

/** Makes `output` a logic level that follows `target`, which may ask for the lag's own node. */
export function delayed(listing: Listing, output: string, rail: string, target: (lagging: string) => string): void {
  const lagging = listing.newNode('lag');
  lag(listing, lagging, `(${target(lagging)} ? 1 : 0)`);
  listing.hang('S', [output, rail, lagging, GROUND], listing.model('logic', SWITCH));
  listing.hang('R', [output, GROUND], LAG_OHMS);
}

/** Makes `node` the integral of `rate`. */
export function store(listing: Listing, node: string, rate: string, initial: number): void {
  listing.hang('B', [node, GROUND], `I=${printNumber(-STORE_FARADS)}*${rate}`);
  listing.hang('C', [node, GROUND], printNumber(STORE_FARADS) + (initial ? ` IC=${printNumber(initial)}` : ''));
  listing.memories.set(node, initial);
}

/** The rate that takes a store to `target` at once. */
export const towards = (node: string, target: string): string =>
  `(${target}-v(${node}))*${printNumber(1 / CAPTURE_SECONDS)}`;

/** The rate that takes a store from 0 to 1 in `seconds`, less the delay that follows it. */
export const rampRate = (seconds: number): string =>
  printNumber(1 / Math.max(seconds - DELAY_SECONDS, CAPTURE_SECONDS));

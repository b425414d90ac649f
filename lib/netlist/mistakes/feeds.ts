import type { Component } from '../core/netlist';
import type { Leg } from './legs';
import { isOneOf, type Found, type Has, type Paths } from './paths';

// On the mean no current passes a capacitor. So a part can carry a mean current, or be charged, only
// in a loop of legs that holds something to drive it: a source, or a rectified winding or inductor.

/** A part, and the way in which a current should pass it. */
export interface Passage {
  readonly part: Component;
  /** Nets. */
  readonly from: string;
  readonly to: string;
  /** True if it conducts only that way, and so is a rectifier itself. */
  readonly oneWay: boolean;
}

export const turned = (passage: Passage): Passage => ({
  ...passage,
  from: passage.to,
  to: passage.from,
});

function drives(has: Has, { oneWay }: Passage): boolean {
  if (has('push', 'unknown')) return true;
  if (!oneWay && !has('rectifier', 'body')) return false;
  if (has('winding', 'alternating')) return true;
  // An inductor gives its energy up while the switch is off, and not against the source.
  return has('inductor') && !has('channel', 'sink');
}

const loopThrough = (paths: Paths, passage: Passage, passes: (leg: Leg) => boolean): Found =>
  paths.find({
    from: passage.to,
    to: passage.from,
    passes: (leg) => leg.part !== passage.part && passes(leg),
    suffices: (has) => drives(has, passage),
  });

const isStiff = isOneOf('link', 'inductor', 'winding', 'rectifier', 'body', 'push', 'alternating');

/** A loop with no resistance or switch in it, which nothing else can overrule. */
export const stiffFeed = (paths: Paths, passage: Passage): Found =>
  loopThrough(paths, passage, isStiff);

/** A loop that is sure to drive a current, unless something else overrules it. */
export const sureFeed = (paths: Paths, passage: Passage): Found =>
  loopThrough(paths, passage, (leg) => !isOneOf('sink', 'unknown')(leg));

/** A loop in which a DC source drives the current, and that source's leg. */
export function suppliedFeed(
  paths: Paths,
  { part, from, to }: Passage,
): { legs: readonly Leg[]; supply: Leg } | undefined {
  const legs = paths.path({
    from: to,
    to: from,
    passes: (leg) => leg.part !== part && !isOneOf('sink', 'unknown')(leg),
    suffices: (has) => has('push'),
  });
  const supply = legs?.find(isOneOf('push'));
  return legs && supply && { legs, supply };
}

/** True for the net between the two diodes of a charge pump. */
const isPumped = (paths: Paths, net: string): boolean =>
  !paths.grounds.includes(net) &&
  paths.legsFrom(net).some(isOneOf('rectifier')) &&
  paths.legsInto(net).some(isOneOf('rectifier')) &&
  paths.capacitorsOn(net).some(({ farNet }) => !paths.grounds.includes(farNet));

/** False only if nothing can drive a current this way. */
export function mayBeFed(paths: Paths, passage: Passage): boolean {
  if (loopThrough(paths, passage, () => true) !== 'none') return true;
  const pumped = paths.find({
    from: passage.to,
    to: passage.from,
    passes: (leg) =>
      leg.part !== passage.part &&
      (leg.kind !== 'rectifier' || isPumped(paths, leg.from) || isPumped(paths, leg.to)),
    suffices: (has) => has('rectifier'),
  });
  return (
    pumped !== 'none' ||
    (passage.oneWay && [passage.from, passage.to].some((net) => isPumped(paths, net)))
  );
}

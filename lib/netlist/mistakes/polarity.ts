import type { Breach } from '../../parts/kit/rules';
import type { Component } from '../core/netlist';
import { mayBeFed, stiffFeed, sureFeed, turned, type Passage } from './feeds';
import type { Leg } from './legs';
import { isOneOf, type Paths } from './paths';

/** A part that works only with `from` above `to`. */
interface Polar extends Passage {
  readonly rule: string;
  /** What it calls the pin at `from`. */
  readonly end: string;
}

function polarsOf(part: Component): Polar[] {
  const { string, capacitor, load, optocoupler, reference, chip, switch: own } = part.roles;
  const polar = (
    rule: string,
    end: string,
    [from, to]: readonly string[],
    oneWay = false,
  ): Polar => ({
    ...{ part, rule, end, oneWay },
    ...{ from: part.nets[from], to: part.nets[to] },
  });
  return [
    string && polar('reversed-string', 'anode', [string.anode, string.cathode], true),
    capacitor?.polarised && polar('reversed-capacitor', 'positive end', capacitor.ends),
    load && polar('reversed-load', '+ pin', [load.plus, load.minus]),
    optocoupler && polar('reversed-diode', 'anode', [optocoupler.anode, optocoupler.cathode], true),
    optocoupler &&
      polar('reversed-part', 'collector', [optocoupler.collector, optocoupler.emitter]),
    chip && own && polar('reversed-part', 'drain', [own.drain, own.source]),
    reference && polar('reversed-part', 'cathode', [reference.cathode, reference.anode]),
  ].flatMap((each) => (each && each.from !== each.to ? each : []));
}

/** The loop that drives it backward, if nothing drives it forward. */
function backwardFeed(paths: Paths, polar: Polar): readonly Leg[] | undefined {
  if (stiffFeed(paths, polar) !== 'none') return undefined;
  const stiff = stiffFeed(paths, turned(polar));
  if (typeof stiff !== 'string') return stiff;
  if (mayBeFed(paths, polar)) return undefined;
  const sure = sureFeed(paths, turned(polar));
  return typeof sure === 'string' ? undefined : sure;
}

/** A chip that stands on the ground at the part's upper end, and has a pin at or beside the lower. */
function chipAcross(
  paths: Paths,
  { part, from, to }: Pick<Polar, 'part' | 'from' | 'to'>,
): Component | undefined {
  if (!paths.grounds.includes(from) || paths.grounds.includes(to)) return undefined;
  const beside = paths
    .legsFrom(to)
    .flatMap((leg) => (leg.part.roles.resistor && leg.to !== from ? leg.to : []));
  return [to, ...beside]
    .flatMap((net) => paths.legsFrom(net).filter(isOneOf('unknown')))
    .map((leg) => leg.part)
    .find((chip) => chip !== part && chip.roles.chip && Object.values(chip.nets).includes(from));
}

const MOST_SINGLE_LED_VOLTS = 5;

/** Two single LEDs back to back guard each other, so one of them is meant to be dark. */
const isGuard = (paths: Paths, { part, from, to }: Polar): boolean =>
  Number(part.roles.string?.volts) <= MOST_SINGLE_LED_VOLTS &&
  paths.legsFrom(to).some((leg) => leg.to === from && leg.part.roles.string);

function reversedPart(polar: Polar, feed: readonly Leg[]): Breach {
  const { part, rule, end } = polar;
  const [diode] = feed.filter(isOneOf('rectifier'));
  const cause = (
    diode ??
    feed.find(isOneOf('push', 'alternating', 'winding', 'inductor')) ??
    feed[0]
  ).part;
  const isPushed = feed.some(isOneOf('push'));
  const orDiode =
    diode && !isPushed ? ` If the rail should have the other sign, see to ${cause.ref}.` : '';
  return {
    severity: 'error',
    rule,
    parts: [part.ref, cause.ref],
    message: `${part.ref} is reversed: its ${end} is on ${polar.from}, and ${cause.ref} drives ${polar.to} above that.`,
    remedy: `Turn it round.${orDiode}`,
    turnRound: part.ref,
  };
}

const belowChip = (
  { part, rule, end, from, to }: Omit<Polar, 'oneWay'>,
  chip: Component,
): Breach => ({
  severity: 'error',
  rule,
  parts: [part.ref, chip.ref],
  message: `${part.ref} is reversed: its ${end} is on ${from}, and ${chip.ref} needs ${to} above that.`,
  remedy: 'Turn it round.',
  turnRound: part.ref,
});

function polarMistake(paths: Paths, polar: Polar): Breach | undefined {
  if (isGuard(paths, polar)) return undefined;
  const feed = backwardFeed(paths, polar);
  if (feed)
    return feed.every((leg) => paths.isTrusted(leg)) ? reversedPart(polar, feed) : undefined;
  const chip = chipAcross(paths, polar);
  // A chip may stand on a negative rail, which something then feeds.
  const isNegativeRail = chip && stiffFeed(paths, polar) !== 'none';
  return chip && !isNegativeRail ? belowChip(polar, chip) : undefined;
}

/** A PWM source that takes a chip's input below its ground. */
function signalMistake(paths: Paths, part: Component): Breach | undefined {
  const { source } = part.roles;
  if (source?.shape !== 'pwm' || source.low < 0 || source.high <= 0) return undefined;
  const ends = { part, from: part.nets[source.plus], to: part.nets[source.minus] };
  const chip = chipAcross(paths, ends);
  return chip && belowChip({ ...ends, rule: 'reversed-source', end: '+ pin' }, chip);
}

/** Strings, loads, polarised capacitors and the like that are the wrong way round. */
export const polarityMistakes = (paths: Paths): Breach[] =>
  paths.forEachPart((part) =>
    [
      ...polarsOf(part).map((polar) => polarMistake(paths, polar)),
      signalMistake(paths, part),
    ].flatMap((found) => found ?? []),
  );

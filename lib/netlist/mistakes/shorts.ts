import { stringVolts, type Role } from '../../parts/kit/definition/roles';
import type { Breach } from '../../parts/kit/rules';
import { formatValue } from '../../units';
import { listOf } from '../core/diagnostic';
import type { Component } from '../core/netlist';
import { heldOnBy, isSwitched } from './gate-drive';
import { levelsOf, type Leg } from './legs';
import { isOneOf, refsOf, type Paths } from './paths';

/** No part of a monitor's supply is meant to carry this much. */
const SHORT_AMPS = 20;
/** A larger resistor in a loop with no switch may be a heavy load. */
const MOST_WIRE_OHMS = 0.05;
/** A diode under this many times its drop may be on a curve tracer, or a sensor. */
const OVERDRIVE = 2;
/** A string that would carry this many times its current is lost. */
const STRING_OVERLOAD = 5;
const MOST_JUNCTION_AMPS = 1;
/** The drop of an optocoupler's LED. */
const INFRARED_VOLTS = 1.2;
/** An inductance up to this is that of a wire. */
const MOST_STRAY_HENRIES = 100e-9;

/** A source at the level at which it pushes hardest from one of its poles. */
interface Push {
  readonly part: Component;
  readonly role: Role<'source'>;
  readonly high: string;
  readonly low: string;
  readonly volts: number;
  /** What is left of `volts` on the mean, which is what an inductor integrates. */
  readonly meanVolts: number;
}

const isSteady = ({ shape }: Role<'source'>): boolean => shape === 'dc' || shape === 'piecewise';

/** A piecewise source is judged by the level at which it stays. */
const lastingLevelsOf = (role: Role<'source'>): readonly [number, number] | undefined =>
  role.shape === 'piecewise' && role.held !== undefined ? [role.held, role.held] : levelsOf(role);

function pushesOf(paths: Paths, part: Component): Push[] {
  const role = part.roles.source;
  const levels = role && !paths.stepped.has(part.ref) ? lastingLevelsOf(role) : undefined;
  if (!role || !levels) return [];
  const [plus, minus] = [part.nets[role.plus], part.nets[role.minus]];
  const mean = role.shape === 'pwm' ? role.low + role.duty * (role.high - role.low) : undefined;
  const [least, most] = levels;
  return [
    { part, role, high: plus, low: minus, volts: most, meanVolts: mean ?? most },
    { part, role, high: minus, low: plus, volts: -least, meanVolts: -(mean ?? least) },
  ].filter(({ volts }) => volts > 0 && plus !== minus);
}

const isWound = isOneOf('inductor', 'winding');

/** What another DC source in the loop adds to the push. */
function lentVolts({ part: { roles }, kind }: Leg): number {
  const volts = roles.source?.shape === 'dc' ? Math.abs(roles.source.voltage) : 0;
  return kind === 'push' ? volts : kind === 'sink' ? -volts : 0;
}

/** The current that the loop comes to, or 0 if its diodes hold the source off. */
function ampsIn({ role, volts, meanVolts }: Push, loop: readonly Leg[]): number {
  const total = (of: (leg: Leg) => number): number => loop.reduce((sum, leg) => sum + of(leg), 0);
  const drop = total((leg) => leg.drop);
  const driving = (loop.some(isWound) ? meanVolts : volts) + total(lentVolts);
  if (driving <= OVERDRIVE * drop) return 0;
  const henries = total((leg) => (isWound(leg) ? (leg.henries ?? Infinity) : 0));
  const reactance = role.shape === 'mains' ? 2 * Math.PI * role.frequency * henries : 0;
  return (driving - drop) / Math.hypot(total((leg) => leg.ohms) + role.ohms, reactance);
}

function shortOf(
  paths: Paths,
  push: Push,
  passes: (leg: Leg) => boolean,
): readonly Leg[] | undefined {
  const loop = paths.path({
    from: push.high,
    to: push.low,
    passes: (leg) => leg.part !== push.part && paths.isTrusted(leg) && passes(leg),
    // Links alone are for `checkSourceLoops` to report.
    suffices: (has) => has('inductor', 'winding', 'rectifier', 'body', 'channel'),
  });
  return loop && ampsIn(push, loop) > SHORT_AMPS ? loop : undefined;
}

const isWire = (leg: Leg): boolean => leg.kind === 'link' && leg.ohms <= MOST_WIRE_OHMS;
const isBare = (leg: Leg): boolean => isWire(leg) || isWound(leg) || leg.kind === 'rectifier';
const withoutLinks = (loop: readonly Leg[]): Leg[] => loop.filter(({ kind }) => kind !== 'link');

const isBattery = (leg: Leg): boolean => lentVolts(leg) !== 0;

function acrossSource({ part }: Push, loop: readonly Leg[]): Breach {
  const legs = withoutLinks(loop).filter((leg) => !isBattery(leg));
  const sources = [part.ref, ...refsOf(loop.filter(isBattery))];
  const names = refsOf(legs).map((ref) =>
    legs.some((leg) => leg.part.ref === ref && leg.kind === 'winding')
      ? `a winding of ${ref}`
      : ref,
  );
  const subject = listOf(names).replace(/^a winding/, 'A winding');
  return {
    severity: 'error',
    rule: 'across-source',
    parts: [...refsOf(legs), ...sources],
    message: `${subject} ${names.length > 1 ? 'are' : 'is'} straight across ${listOf(sources)}, and nothing limits the current.`,
    remedy: legs.some(isOneOf('channel'))
      ? 'Put the load or an inductor in series.'
      : legs.some(isWound)
        ? 'Put a switch or a load in series.'
        : 'Put a resistor in series, or turn a diode round if it is a clamp.',
  };
}

function upsideDown(push: Push, { part }: Leg): Breach {
  return {
    severity: 'error',
    rule: 'reversed-mosfet',
    parts: [part.ref, push.part.ref],
    message: `${part.ref} is upside down: its body diode conducts from ${push.part.ref} whatever its gate does.`,
    remedy: 'Exchange its drain and source.',
  };
}

/** True if another switch shares the net at its body diode's anode, as with a synchronous rectifier. */
const isSynchronous = (paths: Paths, push: Push, body: Leg): boolean =>
  body.from !== push.high &&
  paths.legsFrom(body.from).some(({ kind, part }) => kind === 'channel' && part !== body.part);

function throughBodyDiode(paths: Paths, push: Push): Breach | undefined {
  const isBody = isOneOf('body');
  const hard = shortOf(paths, push, (leg) => isBare(leg) || isOneOf('link', 'body')(leg));
  // A switch that is held on is meant to conduct, as in a guard against a reversed supply.
  const isIdle = (leg: Leg): boolean =>
    isBody(leg) && isSwitched(paths, leg.part) && !isSynchronous(paths, push, leg);
  const isPassive = isOneOf('link', 'resistance', 'inductor', 'winding', 'rectifier');
  const loop =
    hard ??
    paths.path({
      from: push.high,
      to: push.low,
      passes: (leg) => paths.isTrusted(leg) && (isPassive(leg) || isIdle(leg)),
      suffices: (has) => has('body'),
    });
  // A PWM source that reaches a switch through resistors is its drive, and not its supply.
  const isSupply = push.role.shape !== 'pwm' || hard !== undefined;
  const body = loop?.find(
    (leg) => isBody(leg) && (isIdle(leg) || loop.filter(isBody).length === 1),
  );
  return body && isSupply ? upsideDown(push, body) : undefined;
}

function throughHeldSwitch(paths: Paths, push: Push): Breach | undefined {
  const isHeld = (leg: Leg): boolean => leg.kind === 'channel' && !!heldOnBy(paths, leg.part);
  const loop = shortOf(paths, push, (leg) => isBare(leg) || leg.kind === 'link' || isHeld(leg));
  const [held, wound] = [loop?.find(isHeld), loop?.find(isWound)];
  if (!held || !wound) return undefined;
  const driver = heldOnBy(paths, held.part) as Component;
  return {
    severity: 'error',
    rule: 'gate-never-off',
    parts: [...new Set([held.part.ref, driver.ref, wound.part.ref])],
    message: `${driver.ref} keeps ${held.part.ref} on, so ${wound.part.ref} is straight across ${push.part.ref} and nothing limits the current.`,
    remedy:
      driver.roles.source?.shape === 'pwm'
        ? `Give ${driver.ref} a duty under 1, and a switching frequency such as 100 kHz.`
        : 'Drive the gate from a PWM source or a controller.',
  };
}

/** Two switches in a loop are a half bridge, which its drive keeps from shorting. */
function throughSwitch(paths: Paths, push: Push): Breach | undefined {
  const isClosing = (leg: Leg): boolean =>
    leg.kind === 'channel' && (isSwitched(paths, leg.part) || !!heldOnBy(paths, leg.part));
  const passes = (leg: Leg): boolean =>
    isWire(leg) || isOneOf('rectifier', 'body')(leg) || isClosing(leg);
  const isStray = (leg: Leg): boolean =>
    leg.kind === 'inductor' && (leg.henries ?? Infinity) <= MOST_STRAY_HENRIES;
  const withStrays = (): readonly Leg[] | undefined => {
    const found = shortOf(paths, push, (leg) => passes(leg) || isStray(leg));
    // With no diode in the loop, that may be the coil of a very fast boost.
    return found?.some(isOneOf('rectifier')) ? found : undefined;
  };
  const loop = shortOf(paths, push, passes) ?? withStrays();
  const switches = loop?.filter(isClosing) ?? [];
  if (!loop || switches.length !== 1) return undefined;
  const [closing] = switches;
  const body = loop.find(isOneOf('body'));
  if (body) return upsideDown(push, body);
  // Of several diodes, the one beside the switch is the one that should have let the current on.
  const diode = loop.find(
    ({ part, from, to }) => part.roles.rectifier && (from === closing.to || to === closing.from),
  );
  const isBesideCoil = (net: string): boolean => paths.legsFrom(net).some(isWound);
  if (!diode || !isBesideCoil(diode.from === closing.to ? diode.from : diode.to)) {
    return acrossSource(push, loop);
  }
  return {
    severity: 'error',
    rule: 'reversed-diode',
    parts: [diode.part.ref, closing.part.ref],
    message: `${diode.part.ref} is reversed: it shorts ${push.part.ref} whenever ${closing.part.ref} is on.`,
    remedy: 'Turn it round.',
    turnRound: diode.part.ref,
  };
}

/** What a string, a Zener diode or an optocoupler's LED takes at a current that destroys it. */
function ruinOf({ part, from, kind }: Leg): { volts: number; amps: number } | undefined {
  const { string, zener, optocoupler } = part.roles;
  if (kind !== 'resistance') return undefined;
  if (string) {
    const amps = STRING_OVERLOAD * string.amps;
    return { volts: stringVolts(string, amps, 25), amps };
  }
  if (zener) {
    const volts = part.nets[zener.anode] === from ? zener.drop : zener.volts;
    return { volts: OVERDRIVE * volts, amps: MOST_JUNCTION_AMPS };
  }
  return optocoupler && part.nets[optocoupler.anode] === from
    ? { volts: OVERDRIVE * INFRARED_VOLTS, amps: MOST_JUNCTION_AMPS }
    : undefined;
}

/** Those of them that a source drives far up their curves, alone or in series. */
function overdriven(paths: Paths, push: Push): Breach[] {
  const found: Breach[] = [];
  const tried = new Set<Component>([push.part]);
  // A choke may well be the ballast on the mains.
  const isOpenWay = (leg: Leg): boolean =>
    isWire(leg) || leg.kind === 'rectifier' || (leg.kind === 'inductor' && isSteady(push.role));
  for (;;) {
    const loop = paths.path({
      from: push.high,
      to: push.low,
      passes: (leg) => !tried.has(leg.part) && (isOpenWay(leg) || ruinOf(leg) !== undefined),
      suffices: () => true,
    });
    if (!loop) return found;
    const victims = loop.filter(ruinOf);
    for (const { part } of victims.length > 0 ? victims : loop) tried.add(part);
    if (victims.length === 0) continue;
    const amps = Math.min(...victims.flatMap((leg) => ruinOf(leg)?.amps ?? []));
    const held = loop.reduce(
      (volts, leg) => volts + (ruinOf(leg)?.volts ?? leg.drop + amps * leg.ohms),
      amps * push.role.ohms,
    );
    if (!(push.volts > held)) continue;
    const refs = refsOf(victims);
    found.push({
      severity: 'error',
      rule: 'across-source',
      parts: [...refs, push.part.ref],
      message: `${listOf(refs)} ${refs.length > 1 ? 'are' : 'is'} straight across the ${formatValue(push.volts, 'V')} of ${push.part.ref}, and nothing limits the current.`,
      remedy: 'Put a resistor or a current sink in series.',
    });
  }
}

/** Between two rails, or across two that are stacked. */
const throughOtherSources = (paths: Paths, push: Push): readonly Leg[] | undefined =>
  push.role.shape === 'dc'
    ? shortOf(paths, push, (leg) => isBare(leg) || isBattery(leg))
    : undefined;

/** The loops in which a source meets nothing that limits its current. */
export const shortMistakes = (paths: Paths): Breach[] =>
  paths.forEachPart((part) =>
    pushesOf(paths, part).flatMap((push) => {
      const bare = shortOf(paths, push, isBare) ?? throughOtherSources(paths, push);
      const short = bare
        ? acrossSource(push, bare)
        : (throughBodyDiode(paths, push) ??
          throughHeldSwitch(paths, push) ??
          throughSwitch(paths, push));
      return [...(short ? [short] : []), ...overdriven(paths, push)];
    }),
  );

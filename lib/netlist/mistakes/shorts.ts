import { stringVolts, type Role } from '../../parts/roles';
import type { Breach } from '../../parts/rules';
import { formatValue } from '../../units';
import { listOf } from '../diagnostic';
import type { Component } from '../netlist';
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
const MOST_ZENER_AMPS = 1;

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

function pushesOf(paths: Paths, part: Component): Push[] {
  const role = part.roles.source;
  const levels = role && !paths.stepped.has(part.ref) ? levelsOf(role) : undefined;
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

/** The current that the loop comes to, or 0 if its diodes hold the source off. */
function ampsIn({ role, volts, meanVolts }: Push, loop: readonly Leg[]): number {
  const total = (of: (leg: Leg) => number): number => loop.reduce((sum, leg) => sum + of(leg), 0);
  const drop = total((leg) => leg.drop);
  const driving = loop.some(isWound) ? meanVolts : volts;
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

function acrossSource({ part }: Push, loop: readonly Leg[]): Breach {
  const legs = withoutLinks(loop);
  const names = refsOf(legs).map((ref) =>
    legs.some((leg) => leg.part.ref === ref && leg.kind === 'winding')
      ? `a winding of ${ref}`
      : ref,
  );
  const subject = listOf(names).replace(/^a winding/, 'A winding');
  return {
    severity: 'error',
    rule: 'across-source',
    parts: [...refsOf(legs), part.ref],
    message: `${subject} ${names.length > 1 ? 'are' : 'is'} straight across ${part.ref}, and nothing limits the current.`,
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
  const loop = shortOf(
    paths,
    push,
    (leg) => isWire(leg) || isOneOf('rectifier', 'body')(leg) || isClosing(leg),
  );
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
  };
}

/** Strings and Zener diodes between a source's poles, which it drives far up their curves. */
function overdriven(paths: Paths, push: Push): Breach[] {
  const { ohms } = push.role;
  return paths.legsFrom(push.high).flatMap(({ part, to }): Breach[] => {
    const { string, zener } = part.roles;
    const amps = string ? STRING_OVERLOAD * string.amps : MOST_ZENER_AMPS;
    const isForward = zener && part.nets[zener.anode] === push.high;
    const held = string
      ? stringVolts(string, amps, 25)
      : OVERDRIVE * Number(isForward ? zener.drop : zener?.volts);
    if (to !== push.low || !(push.volts > held + amps * ohms)) return [];
    return [
      {
        severity: 'error',
        rule: 'across-source',
        parts: [part.ref, push.part.ref],
        message: `${part.ref} is straight across the ${formatValue(push.volts, 'V')} of ${push.part.ref}, and nothing limits the current.`,
        remedy: 'Put a resistor or a current sink in series.',
      },
    ];
  });
}

/** The loops in which a source meets nothing that limits its current. */
export const shortMistakes = (paths: Paths): Breach[] =>
  paths.forEachPart((part) =>
    pushesOf(paths, part).flatMap((push) => {
      const bare = shortOf(paths, push, isBare);
      const short = bare
        ? acrossSource(push, bare)
        : (throughBodyDiode(paths, push) ??
          throughHeldSwitch(paths, push) ??
          throughSwitch(paths, push));
      return [...(short ? [short] : []), ...overdriven(paths, push)];
    }),
  );

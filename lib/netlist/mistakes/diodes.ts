import type { Breach } from '../../parts/kit/rules';
import type { Component } from '../core/netlist';
import { channelsAt, dischargeMistake, returnsTo } from './discharges';
import { mayBeFed, suppliedFeed, turned, type Passage } from './feeds';
import type { Leg } from './legs';
import { isOneOf, RESERVOIR_FARADS, type Paths } from './paths';

const reversed = (diode: Component, other: Component, why: string): Breach => ({
  severity: 'error',
  rule: 'reversed-diode',
  parts: [diode.ref, other.ref],
  message: `${diode.ref} is reversed: ${why}.`,
  remedy: 'Turn it round.',
  turnRound: diode.ref,
});

/** True if the nets on this side of a diode hold a load and nothing that could feed it. */
function isDeadEnd(paths: Paths, { part, from }: Passage, foot: string): boolean {
  const nets = new Set([from]);
  let isLoaded = false;
  for (const net of nets) {
    const others = [...paths.legsFrom(net), ...paths.legsInto(net)].filter(
      (leg) => leg.part !== part,
    );
    const isPassive = isOneOf('link', 'resistance', 'inductor');
    if (!others.every((leg) => isPassive(leg) && !leg.part.roles.source)) return false;
    for (const end of others.flatMap((leg) => [leg.from, leg.to])) {
      if (end === foot) isLoaded = true;
      else nets.add(end);
    }
  }
  const isCoupled = [...nets].some((net) =>
    paths.capacitorsOn(net).some(({ farNet }) => farNet !== foot && !nets.has(farNet)),
  );
  return isLoaded && !isCoupled;
}

/** True if no current can leave the supply but through the diode, backward. */
const isOnlyWay = (paths: Paths, { part }: Passage, supply: Leg): boolean =>
  paths.find({
    from: supply.to,
    to: supply.from,
    passes: (leg) => leg.part !== part && leg.part !== supply.part,
    suffices: () => true,
  }) === 'none';

/** A diode that stands between a supply and a load, and never conducts. A clamp has no load behind it. */
function blockingMistake(paths: Paths, diode: Passage): Breach | undefined {
  if (mayBeFed(paths, diode)) return undefined;
  const { legs = [], supply } = suppliedFeed(paths, turned(diode)) ?? {};
  if (!supply || supply.from === diode.from) return undefined;
  const isConverter = legs.some(isOneOf('inductor', 'winding')) && legs.some(isOneOf('channel'));
  const isStarved =
    isDeadEnd(paths, diode, supply.from) || (isConverter && isOnlyWay(paths, diode, supply));
  if (!isStarved) return undefined;
  const why = `it blocks the current from ${supply.part.ref} into ${diode.from}`;
  return reversed(diode.part, supply.part, why);
}

/** A net that a switch moves, with a coil from it to `foot`. */
interface Swing {
  readonly by: Component;
  readonly foot: string;
  /** Against `foot`, while the switch is on. */
  readonly rises: boolean;
  readonly winding?: Leg;
  /** True if its transformer has another secondary. */
  readonly isOneOfSeveral?: boolean;
}

/** The switch at one end of a transformer's primary, if it has just one and the other end is steady. */
function primarySwitch(
  paths: Paths,
  transformer: Component,
): { by: Component; dotRises: boolean } | undefined {
  const [{ dotted, plain }] = transformer.roles.windings ?? [];
  const switches = [dotted, plain].flatMap((pin) => {
    const { pulling, lifting } = channelsAt(paths, transformer.nets[pin]);
    return [
      ...pulling.map(({ part }) => ({ by: part, dotRises: pin === plain })),
      ...lifting.map(({ part }) => ({ by: part, dotRises: pin === dotted })),
    ];
  });
  return switches.length === 1 ? switches[0] : undefined;
}

function windingSwing(paths: Paths, winding: Leg): Swing | undefined {
  const { part, from, to } = winding;
  const secondaries = part.roles.windings?.slice(1) ?? [];
  const primary = primarySwitch(paths, part);
  const [dotted] =
    secondaries
      .map((each) => [part.nets[each.dotted], part.nets[each.plain]])
      .find((ends) => ends.includes(from) && ends.includes(to)) ?? [];
  if (!primary || dotted === undefined) return undefined;
  const rises = primary.dotRises === (from === dotted);
  return { by: primary.by, foot: to, rises, winding, isOneOfSeveral: secondaries.length > 1 };
}

/** As at the rectifier of a flyback, an inverting converter or a SEPIC. */
function swingOf(paths: Paths, net: string): Swing | undefined {
  if (paths.grounds.includes(net)) return undefined;
  const coils = paths.legsFrom(net).filter(isOneOf('inductor', 'winding'));
  if (coils.length !== 1) return undefined;
  const [coil] = coils;
  const [lifting] = channelsAt(paths, net).lifting;
  if (lifting) return { by: lifting.part, foot: coil.to, rises: true };
  const pulling = paths
    .capacitorsOn(net)
    .filter(({ farNet }) => farNet !== coil.to && !paths.grounds.includes(farNet))
    .flatMap(({ farNet }) => channelsAt(paths, farNet).pulling)
    .find((channel) => returnsTo(paths, channel, coil.to));
  if (pulling) return { by: pulling.part, foot: coil.to, rises: false };
  return coil.kind === 'winding' ? windingSwing(paths, coil) : undefined;
}

/** A coil's only diode, if it charges a capacitor while the switch is on and leaves the coil no way out. */
function phaseMistake(paths: Paths, diode: Passage): Breach | undefined {
  for (const [near, far] of [
    [diode.from, diode.to],
    [diode.to, diode.from],
  ]) {
    const swing = swingOf(paths, near);
    if (!swing || swing.rises !== (near === diode.from)) continue;
    const ways = [...paths.legsFrom(near), ...paths.legsInto(near)];
    const hasOtherWay = ways.some(
      (leg) =>
        leg.part !== diode.part && leg.part !== swing.by && isOneOf('rectifier', 'body')(leg),
    );
    // The foot of a tapped winding is the switch's drain, which is at its source while it is on.
    const isFoot = (net: string): boolean =>
      net === swing.foot ||
      channelsAt(paths, swing.foot).pulling.some((channel) => returnsTo(paths, channel, net));
    const charged = paths.capacitorsOn(far).filter(({ farNet }) => isFoot(farNet));
    if (hasOtherWay || charged.length === 0) continue;
    const why = `it conducts while ${swing.by.ref} is on, and blocks when ${swing.by.ref} turns off`;
    const isOutputPositive = paths.grounds.includes(far) ? near === diode.to : near === diode.from;
    // One of several windings may be meant to conduct then, for a bias or to sense the input.
    const isPlainRail = charged.some(
      ({ part, farads }) => farads >= RESERVOIR_FARADS && !part.roles.capacitor?.polarised,
    );
    if (swing.isOneOfSeveral && (isOutputPositive || !isPlainRail)) continue;
    if (!swing.winding || !isOutputPositive) return reversed(diode.part, swing.by, why);
    const { ref } = swing.winding.part;
    return {
      severity: 'error',
      rule: 'reversed-winding',
      parts: [ref, diode.part.ref],
      message: `Winding 2 of ${ref} is reversed: ${diode.part.ref} conducts while ${swing.by.ref} is on.`,
      remedy: 'Move its dot, or exchange its ends.',
    };
  }
  return undefined;
}

/** A shunt regulator whose Zener diode is a plain forward diode. */
function zenerMistake(paths: Paths, part: Component): Breach | undefined {
  const { zener } = part.roles;
  if (!zener || !(zener.drop < zener.volts / 2)) return undefined;
  const forward = {
    part,
    from: part.nets[zener.anode],
    to: part.nets[zener.cathode],
    oneWay: false,
  };
  const { legs = [], supply } = suppliedFeed(paths, forward) ?? {};
  const isPlain = legs.every((leg) => leg === supply || leg.part.roles.resistor);
  if (!supply || !isPlain || mayBeFed(paths, turned(forward))) return undefined;
  const why = `${supply.part.ref} drives it forward, so it never reaches its Zener voltage`;
  return reversed(part, supply.part, why);
}

/** Diodes that are the wrong way round, though they short nothing. */
export const diodeMistakes = (paths: Paths): Breach[] =>
  paths.forEachPart((part) => {
    const { rectifier } = part.roles;
    if (!rectifier) return zenerMistake(paths, part) ?? [];
    const diode = {
      part,
      from: part.nets[rectifier.anode],
      to: part.nets[rectifier.cathode],
      oneWay: true,
    };
    return diode.from === diode.to
      ? []
      : (phaseMistake(paths, diode) ??
          blockingMistake(paths, diode) ??
          dischargeMistake(paths, diode) ??
          []);
  });

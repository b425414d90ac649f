import type { Breach } from '../../parts/kit/rules';
import type { Component } from '../core/netlist';
import type { Passage } from './feeds';
import { isSwitched } from './gate-drive';
import type { Leg } from './legs';
import { isOneOf, RESERVOIR_FARADS, type Paths } from './paths';

// Diodes through which a converter shorts one of its own capacitors or windings in every cycle.

/** A smaller capacitor at a switch is a snubber's, which is meant to be emptied. */
const LEAST_COUPLING_FARADS = 100e-9;

const isCoil = isOneOf('inductor', 'winding');

const shorts = ({ part }: Passage, victim: Component, when: string): Breach => ({
  severity: 'error',
  rule: 'reversed-diode',
  parts: [part.ref, victim.ref],
  message: `${part.ref} is reversed: it shorts ${victim.roles.windings ? 'a winding of ' : ''}${victim.ref} whenever ${when}.`,
  remedy: 'Turn it round.',
  turnRound: part.ref,
});

/** The channels that leave a net and those that enter it, but for switches that are upside down. */
export function channelsAt(paths: Paths, net: string): { pulling: Leg[]; lifting: Leg[] } {
  const isUpright = (leg: Leg): boolean =>
    leg.kind === 'channel' && paths.isTrusted(leg) && !paths.grounds.includes(leg.from);
  return {
    pulling: paths.legsFrom(net).filter(isUpright),
    lifting: paths.legsInto(net).filter(isUpright),
  };
}

/** True if a switch ends on a net, or on a sense resistor to it. */
export const returnsTo = (paths: Paths, { to }: Leg, net: string): boolean =>
  to === net || paths.legsFrom(to).some((leg) => leg.kind === 'link' && leg.to === net);

/** The one switch that chops the current of a coil at a net, and whether it lifts that net. */
function chopperAt(paths: Paths, net: string): { channel: Leg; lifts: boolean } | undefined {
  if (paths.grounds.includes(net) || !paths.legsFrom(net).some(isCoil)) return undefined;
  const { pulling, lifting } = channelsAt(paths, net);
  const [channel, ...others] = [...pulling, ...lifting];
  return channel && others.length === 0 && isSwitched(paths, channel.part)
    ? { channel, lifts: lifting.length > 0 }
    : undefined;
}

/** A boost's diode, which leads from its rail to the switch. */
function emptiesRail(paths: Paths, diode: Passage): Breach | undefined {
  const chopper = chopperAt(paths, diode.to);
  if (!chopper || chopper.lifts || paths.grounds.includes(diode.from)) return undefined;
  const rail = paths
    .capacitorsOn(diode.from)
    .find(
      ({ farads, farNet }) =>
        farads >= RESERVOIR_FARADS && returnsTo(paths, chopper.channel, farNet),
    );
  return rail && shorts(diode, rail.part, `${chopper.channel.part.ref} is on`);
}

/** The only diode behind the coupling capacitor of a Ćuk or a Zeta converter. */
function emptiesCoupling(paths: Paths, diode: Passage): Breach | undefined {
  for (const near of [diode.from, diode.to].filter((net) => !paths.grounds.includes(net))) {
    const others = [...paths.legsFrom(near), ...paths.legsInto(near)].filter(
      ({ part }) => part !== diode.part,
    );
    if (others.length === 0 || !others.every(isCoil)) continue;
    for (const { part, farads, farNet } of paths.capacitorsOn(near)) {
      const chopper = farads >= LEAST_COUPLING_FARADS ? chopperAt(paths, farNet) : undefined;
      if (chopper?.lifts === (near === diode.from))
        return shorts(diode, part, `${chopper.channel.part.ref} is on`);
    }
  }
  return undefined;
}

/** A forward converter's freewheel diode, which leads from the choke back to the winding. */
function shortsWinding(paths: Paths, diode: Passage): Breach | undefined {
  if (!paths.legsFrom(diode.from).some(isOneOf('inductor'))) return undefined;
  for (const feed of paths.legsInto(diode.from).filter(isOneOf('rectifier'))) {
    const winding = paths
      .legsFrom(diode.to)
      .find((leg) => leg.kind === 'winding' && leg.to === feed.from);
    if (winding && paths.isTrusted(feed))
      return shorts(diode, winding.part, `${feed.part.ref} conducts`);
  }
  return undefined;
}

export const dischargeMistake = (paths: Paths, diode: Passage): Breach | undefined =>
  emptiesRail(paths, diode) ?? emptiesCoupling(paths, diode) ?? shortsWinding(paths, diode);

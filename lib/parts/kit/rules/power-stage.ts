import type { Wiring } from '../definition';
import { feedOf, primaryOf, untraced, type Feed } from './feed';
import { atLeast, atMost, firstOf, unchecked } from './finding';
import type { Breach, Outcome, Severity, Surroundings } from '../definition/findings';
import { capacitorsBetween, sourcesOn, switchesDrivenBy, type SensedRail } from './pins';

const SPIKE_VOLTS = 60;
const SWITCH_DERATING = 0.9;
const SWITCH_SOURCE = 'MP4658 rev. 1.0, equations 4 to 6';
/** Leakage and the drops in the windings blur the order over about this much. */
const ORDER_MARGIN = 1.05;

const reflected = (feed: Feed, volts: number): number =>
  ((volts + feed.drop) * feed.primaryTurns) / feed.turns;

function highestBulk(around: Surroundings, bulk: string): number | undefined {
  const volts = [
    ...sourcesOn(around, bulk, 'dc').map(({ voltage }) => voltage),
    ...around.parts.flatMap(({ roles: { source } }) =>
      source?.shape === 'mains' ? Math.SQRT2 * source.highest : [],
    ),
  ];
  return volts.length > 0 ? Math.max(...volts) : undefined;
}

/** The primary switch, with the mains at its highest and the LED rail at its ceiling. */
export function switchVoltageRule(
  around: Surroundings,
  rail: SensedRail,
  severity: Severity,
): Outcome[] {
  const feed = feedOf(around, rail.net, around.self.nets.GND);
  const primary = feed && primaryOf(around, feed.transformer);
  const bulk = primary && highestBulk(around, primary.bulk);
  const limit = SWITCH_DERATING * (primary?.role.ratedVolts ?? 0);
  const skip = (why: string): Outcome[] =>
    unchecked('switch-voltage', `The drain voltage with ${rail.net} at its ceiling`, why);
  if (!feed) return skip(untraced(rail.net));
  if (!primary) return skip(`no switch was found on the primary of ${feed.transformer.ref}`);
  if (bulk === undefined) return skip(`no source was found for ${primary.bulk}`);
  if (!(limit > 0)) return skip(`${primary.device.ref} has no rated voltage`);
  const { transformer } = feed;
  const turns = Math.floor(((limit - SPIKE_VOLTS - bulk) * feed.turns) / (rail.volts + feed.drop));
  const fewerWillDo = turns >= 0.8 * feed.primaryTurns;
  return atMost(limit, {
    rule: 'switch-voltage',
    severity,
    parts: [...new Set([primary.device.ref, transformer.ref, around.self.ref])],
    what: `The drain voltage of ${primary.device.ref}, with the highest mains, the LED rail at its ceiling and a ${SPIKE_VOLTS} V spike,`,
    value: bulk + reflected(feed, rail.volts) + SPIKE_VOLTS,
    unit: 'V',
    source: SWITCH_SOURCE,
    remedy: 'That is 90 % of its rating. Use a switch of higher rating, or fewer primary turns.',
    change: fewerWillDo ? { ref: transformer.ref, param: 'turns1', value: turns } : undefined,
  });
}

/** An open string takes the rail to its ceiling, which a run without faults never shows. */
export const railCapacitorRule = (wiring: Wiring, rail: SensedRail, source: string): Outcome[] =>
  capacitorsBetween(wiring, rail.net, wiring.self.nets.GND).flatMap(
    ({ ref, ratedVolts }): Outcome[] =>
      ratedVolts === undefined
        ? unchecked(
            'rail-capacitor',
            `The voltage of ${ref} with ${rail.net} at its ceiling`,
            'it has no rated voltage',
          )
        : atMost(ratedVolts, {
            rule: 'rail-capacitor',
            severity: 'warning',
            parts: [ref, ...rail.refs],
            what: `The voltage of ${ref}, with the LED rail at its ceiling,`,
            value: rail.volts,
            unit: 'V',
            source,
            remedy: 'Use a capacitor of higher rating, or lower the ceiling.',
          }),
  );

/** A pulse goes to the connected output of the lowest reflected voltage. `outputs` must rise. */
export function reflectedOrderRule(
  wiring: Wiring,
  outputs: readonly { readonly net: string; readonly volts: number }[],
  source: string,
): Outcome[] {
  const fed = outputs.flatMap(({ net, volts }) => {
    const feed = feedOf(wiring, net, wiring.self.nets.GND);
    return feed ? [{ net, feed, volts: reflected(feed, volts) }] : [];
  });
  const lost = outputs.filter(({ net }) => !fed.some((output) => output.net === net));
  const breaches = fed.slice(1).flatMap((upper, index) => {
    const lower = fed[index];
    const bound = {
      rule: 'reflected-order',
      parts: [upper.feed.transformer.ref, wiring.self.ref],
      subject: `output ${index + 2}`,
      what: `The lowest reflected voltage of ${upper.net}`,
      value: upper.volts,
      unit: 'V',
      source,
      remedy: `It must stay over that of ${lower.net}, or it takes the pulses meant for that rail. Give its winding fewer turns, or the other more.`,
    };
    return firstOf(
      atLeast(lower.volts, bound),
      atLeast(ORDER_MARGIN * lower.volts, { ...bound, severity: 'warning' }),
    );
  });
  return [
    ...breaches,
    ...lost.flatMap(({ net }) =>
      unchecked('reflected-order', `The reflected voltage of ${net}`, untraced(net)),
    ),
  ];
}

/** The MOSFET on a gate-drive pin must have its source on `net`. */
export function gateRule(wiring: Wiring, pin: string, net: string, source: string): Breach[] {
  const { ref, nets } = wiring.self;
  return switchesDrivenBy(wiring, nets[pin])
    .filter(({ part, role }) => part.nets[role.source] !== net)
    .map(({ part, role }) => ({
      severity: 'error',
      rule: 'reversed-mosfet',
      parts: [part.ref, ref],
      message: `${ref} pin ${pin} drives ${part.ref} from ${net}, but its source is on ${part.nets[role.source]}.`,
      source,
      remedy: `Wire its source to ${net} and its drain to the winding.`,
    }));
}

/** A bridge with its positive pin on a ground. */
export function bridgeRules({ self: { ref, nets, roles }, grounds }: Surroundings): Breach[] {
  if (!roles.bridge) return [];
  const { plus, minus } = roles.bridge;
  if (!grounds.includes(nets[plus]) || grounds.includes(nets[minus])) return [];
  return [
    {
      severity: 'error',
      rule: 'reversed-diode',
      parts: [ref],
      message: `${ref} is reversed: its ${plus} pin is on ${nets[plus]}.`,
      remedy: `Exchange its ${plus} and ${minus} pins.`,
    },
  ];
}

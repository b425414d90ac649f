import type { Role } from '../../parts/kit/definition/roles';
import type { Breach } from '../../parts/kit/rules';
import { formatValue } from '../../units';
import type { Component } from '../core/netlist';
import { levelsOf, type Leg } from './legs';
import { isOneOf, type Paths } from './paths';

/** A source that drives a gate through resistors alone. */
interface Drive {
  readonly driver: Component;
  /** The net at its other pole. */
  readonly foot: string;
  /** True if that is the switch's own source, so that these are the volts from gate to source. */
  readonly isDirect: boolean;
  readonly least: number;
  readonly most: number;
  /** True if the source would do, were the gate's resistor smaller. */
  readonly isSlow: boolean;
  readonly isPulsed: boolean;
}

const MOST_SERIES_RESISTORS = 3;

/** A square wave's extremes behind a time constant, once they repeat. */
function smoothed(
  [least, most]: readonly number[],
  { duty, period, tau }: { duty: number; period: number; tau: number },
): [number, number] {
  if (tau === 0) return [least, most];
  const peak = Math.expm1((-duty * period) / tau) / Math.expm1(-period / tau);
  const trough = peak * Math.exp((-(1 - duty) * period) / tau);
  return [least + trough * (most - least), least + peak * (most - least)];
}

/** Undefined if anything else has a hold on the gate, since its voltage is then not plain to see. */
function driveOf(paths: Paths, part: Component, role: Role<'switch'>): Drive | undefined {
  if (role.gate === undefined || role.threshold === undefined) return undefined;
  const [gate, source] = [part.nets[role.gate], part.nets[role.source]];
  const returns = [
    source,
    ...paths
      .legsFrom(source)
      .filter(isOneOf('link'))
      .map(({ to }) => to),
  ];
  const isReturn = (net: string): boolean => returns.includes(net) || paths.grounds.includes(net);
  const driverOn = (net: string): Component | undefined =>
    paths.on(net).find(({ roles }) => roles.source);
  if (isReturn(gate)) return undefined;

  const series: Leg[] = [];
  let [net, siemens] = [gate, 0];
  while (!driverOn(net)) {
    const legs = paths.legsFrom(net).filter((leg) => leg.part !== series.at(-1)?.part);
    const onward = legs.filter(({ to }) => !isReturn(to));
    const isPlain =
      paths.legsInto(net).every((leg) => leg.part.roles.resistor) &&
      legs.every((leg) => leg.part.roles.resistor) &&
      paths.capacitorsOn(net).every(({ farNet }) => net === gate && isReturn(farNet));
    if (!isPlain || onward.length !== 1 || series.length === MOST_SERIES_RESISTORS)
      return undefined;
    if (net !== gate && legs.length > 1) return undefined;
    for (const { to, ohms } of legs) if (isReturn(to)) siemens += 1 / ohms;
    series.push(onward[0]);
    net = onward[0].to;
  }

  const driver = driverOn(net) as Component;
  const wave = driver.roles.source as Role<'source'>;
  const levels = paths.stepped.has(driver.ref) ? undefined : levelsOf(wave);
  const isAlone = paths.on(net).filter(({ roles }) => roles.source).length === 1;
  if (!levels || !isAlone) return undefined;
  const isUpright = driver.nets[wave.plus] === net;
  const foot = driver.nets[isUpright ? wave.minus : wave.plus];
  const ohms = series.reduce((total, leg) => total + leg.ohms, wave.ohms);
  const share = 1 / (1 + ohms * siemens);
  const sign = (isUpright ? 1 : -1) * (role.channel === 'n' ? 1 : -1);
  const steady = levels.map((volts) => sign * share * volts).sort((a, b) => a - b);
  const farads = paths.capacitorsOn(gate).reduce((total, each) => total + each.farads, 0);
  const isPulsed = wave.shape === 'pwm' && wave.duty > 0 && wave.duty < 1;
  const [least, most] = isPulsed
    ? smoothed(steady, {
        duty: sign * (wave.high - wave.low) > 0 ? wave.duty : 1 - wave.duty,
        period: 1 / wave.frequency,
        tau: ohms * share * (farads + (role.gateFarads ?? 0)),
      })
    : steady;
  const isSlow = steady[0] < role.threshold && steady[1] > role.threshold;
  return { driver, foot, isDirect: returns.includes(foot), least, most, isSlow, isPulsed };
}

/** The source that keeps a switch on all the time, if one does. */
export function heldOnBy(paths: Paths, part: Component): Component | undefined {
  const role = part.roles.switch;
  const drive = role && driveOf(paths, part, role);
  return drive?.isDirect && drive.least > (role?.threshold ?? Infinity) ? drive.driver : undefined;
}

/** True if something turns it on and off: a PWM source, or a chip. */
export function isSwitched(paths: Paths, part: Component): boolean {
  const gate = part.roles.switch?.gate;
  if (gate === undefined) return true;
  const net = part.nets[gate];
  const near = paths.legsFrom(net).flatMap((leg) => (leg.part.roles.resistor ? leg.to : []));
  return [net, ...near]
    .filter((each) => !paths.grounds.includes(each))
    .flatMap((each) => paths.on(each))
    .some(({ roles: { chip, source } }) =>
      source ? source.shape === 'pwm' && source.duty > 0 && source.duty < 1 : chip !== undefined,
    );
}

const volts = (value: number): string => formatValue(Math.round(value * 100) / 100 + 0, 'V');

/** An N-channel switch on a supply's plus, whose source can rise no higher than its gate. */
function followerMistake(
  paths: Paths,
  part: Component,
  role: Role<'switch'>,
  drive: Drive,
): Breach[] {
  const supply = paths
    .legsInto(part.nets[role.drain])
    .find(({ kind, from }) => kind === 'push' && from === drive.foot)?.part;
  const rail = supply?.roles.source?.shape === 'dc' ? Math.abs(supply.roles.source.voltage) : NaN;
  const needed = rail + Number(role.threshold);
  if (role.channel !== 'n' || !drive.isPulsed || !(drive.most < needed)) return [];
  const { ref } = drive.driver;
  return [
    {
      severity: 'error',
      rule: 'gate-never-on',
      parts: [part.ref, ref],
      message: `${part.ref} cannot turn fully on: its source must rise to ${volts(rail)}, and ${ref} lifts its gate to only ${volts(drive.most)}.`,
      remedy: `Wire ${ref} between the gate and the source of ${part.ref}.`,
    },
  ];
}

/** Gates that their sources leave on one side of the threshold. */
export const gateMistakes = (paths: Paths): Breach[] =>
  paths.forEachPart((part): Breach[] => {
    const role = part.roles.switch;
    const drive = role && driveOf(paths, part, role);
    if (!drive || role.threshold === undefined) return [];
    if (!drive.isDirect) return followerMistake(paths, part, role, drive);
    const { driver, least, most, isSlow, isPulsed } = drive;
    const shared = { severity: 'error', parts: [part.ref, driver.ref] } as const;
    const limit = `its threshold is ${volts(role.threshold)}`;
    const quicken = isSlow && 'The gate charges too slowly. Make its resistor smaller.';
    // A steady source at or below zero is there to hold a switch off.
    if (most < role.threshold && (isPulsed || most > 0)) {
      const message = `${part.ref} never turns on: ${driver.ref} takes its gate to ${volts(most)}, and ${limit}.`;
      const remedy = most > 0 ? `Raise the level of ${driver.ref}.` : `Turn ${driver.ref} round.`;
      const turn = !quicken && most <= 0 && { turnRound: driver.ref };
      return [{ ...shared, rule: 'gate-never-on', message, remedy: quicken || remedy, ...turn }];
    }
    if (least > role.threshold && isPulsed) {
      const message = `${part.ref} never turns off: ${driver.ref} leaves its gate at ${volts(least)}, and ${limit}.`;
      const remedy = quicken || `Lower the low level of ${driver.ref}.`;
      return [{ ...shared, rule: 'gate-never-off', message, remedy }];
    }
    return [];
  });

import { attachedTo, branchesFrom, dividerAt, type Attached } from '../derived';
import type { Wiring } from '../definition';
import type { Role, SourceOf, SourceRole } from '../definition/roles';
import { atLeast, atMost, resistanceChange, within } from './finding';
import type { Breach, Change, Severity } from '../definition/findings';

/** A pin that lacks what its datasheet asks for. `needs` follows "needs". */
export const lacks = (
  { self }: Wiring,
  rule: string,
  pin: string,
  needs: string,
  source: string,
  severity: Severity = 'error',
): Breach => ({
  severity,
  rule,
  parts: [self.ref],
  subject: pin,
  message: `${self.ref} pin ${pin} needs ${needs}.`,
  source,
  remedy: 'Add what is missing, or correct the wiring.',
});

type Capacitor = Role<'capacitor'> & { readonly ref: string };

export const capacitorsBetween = (wiring: Wiring, a: string, b: string): Capacitor[] =>
  branchesFrom(wiring, a, 'capacitor')
    .filter(({ farNet }) => farNet === b)
    .map(({ part, role }) => ({ ...role, ref: part.ref }));

export const faradsOf = (capacitors: readonly Capacitor[]): number =>
  capacitors.reduce((total, { farads }) => total + farads, 0);

/** An electrolytic capacitor is no bypass at the frequencies of a chip's own switching. */
export function bypassRule(wiring: Wiring, pin: string, source: string): Breach[] {
  const { nets } = wiring.self;
  const capacitors = capacitorsBetween(wiring, nets[pin], nets.GND);
  if (capacitors.some(({ polarised }) => !polarised)) return [];
  const severity = capacitors.length > 0 ? 'warning' : 'error';
  return [lacks(wiring, 'missing-bypass', pin, 'a ceramic capacitor to GND', source, severity)];
}

/** For a package with a second ground pin. */
export function secondGroundRule(wiring: Wiring, source: string): Breach[] {
  const { GND, GND2 = GND } = wiring.self.nets;
  return GND2 === GND ? [] : [lacks(wiring, 'ground-pin', 'GND2', 'a wire to GND', source)];
}

/** A rail, as the divider on one of a chip's pins sets it. */
export interface SensedRail {
  readonly net: string;
  readonly volts: number;
  /** The divider's resistors. */
  readonly refs: readonly string[];
  changeFor(volts: number, rounding: 'up' | 'down'): Change | undefined;
}

/** The rail that brings `pin` to `level`. */
export function sensedRail(
  wiring: Wiring,
  pin: string,
  level: number,
  pullDownOhms = Infinity,
): SensedRail | undefined {
  const divider = dividerAt(wiring, wiring.self.nets[pin], wiring.self.nets.GND);
  if (!divider) return undefined;
  const { top, bottom, rail } = divider;
  const foot = 1 / (1 / bottom.ohms + 1 / pullDownOhms);
  return {
    net: rail,
    volts: level * (1 + top.ohms / foot),
    refs: [...top.refs, ...bottom.refs],
    changeFor: (volts, rounding) => resistanceChange(top, foot * (volts / level - 1), rounding),
  };
}

/** `expected` is the net that the divider must sense, where the drawing tells. */
export function dividerRule(
  wiring: Wiring,
  pin: string,
  rail: SensedRail | undefined,
  expected: string | undefined,
  source: string,
): Breach[] {
  if (rail && (expected === undefined || rail.net === expected)) return [];
  const needs = `a divider from ${expected ?? 'its rail'} to GND${rail ? `, not from ${rail.net}` : ''}`;
  const breach = lacks(wiring, 'missing-divider', pin, needs, source);
  return [{ ...breach, parts: [...breach.parts, ...(rail?.refs ?? [])] }];
}

export const railRangeRule = (
  { self }: Wiring,
  name: string,
  rail: SensedRail,
  range: readonly [number, number],
  source: string,
): Breach[] =>
  within(
    range,
    {
      rule: 'rail-range',
      parts: [self.ref, ...rail.refs],
      what: `${name} of ${self.ref}, as ${rail.refs.join('/')} set it,`,
      value: rail.volts,
      unit: 'V',
      source,
      remedy: 'Change the divider.',
    },
    rail.changeFor,
  );

/** The sources of one shape that have their positive pin on a net. */
export const sourcesOn = <Shape extends SourceRole['shape']>(
  wiring: Wiring,
  net: string,
  shape: Shape,
): (SourceOf<Shape> & { readonly ref: string })[] =>
  attachedTo(wiring, net, 'source').flatMap(({ part, pin, role }) =>
    role.shape === shape && pin === role.plus
      ? [{ ...(role as SourceOf<Shape>), ref: part.ref }]
      : [],
  );

/** The switches that have their gate on a net. */
export const switchesDrivenBy = (wiring: Wiring, net: string): Attached<'switch'>[] =>
  attachedTo(wiring, net, 'switch').filter(({ pin, role }) => pin === role.gate);

/** The duty of the PWM source on a net, or 1. At a duty of 0 the LEDs are off, which is no dimming. */
export const dutyOn = (wiring: Wiring, net: string): number =>
  sourcesOn(wiring, net, 'pwm').at(0)?.duty || 1;

export interface DimmingInput {
  readonly hertz: readonly [number, number];
  /** The levels that the pin is sure to read as low and as high. */
  readonly levels?: readonly [number, number];
  readonly shortest?: { readonly duty: number; readonly seconds: number };
  readonly source: string;
}

/** The PWM sources on a net, which dim through one of the part's pins. */
export function dimmingRules(
  wiring: Wiring,
  pin: string,
  { hertz, levels, shortest, source }: DimmingInput,
  net = wiring.self.nets[pin],
): Breach[] {
  return sourcesOn(wiring, net, 'pwm').flatMap((values) => {
    const { ref } = values;
    const about = (
      rule: string,
      param: 'frequency' | 'duty' | 'low' | 'high',
      name: string,
      unit: string,
    ) => ({
      rule,
      severity: 'warning' as const,
      parts: [wiring.self.ref, ref],
      subject: `${pin} ${param}`,
      what: `The ${name} of ${ref}, for ${wiring.self.ref} pin ${pin},`,
      value: values[param],
      unit,
      source,
      remedy: `Change the ${name}.`,
    });
    const set = (param: string, value: number): Change => ({ ref, param, value });
    const leastDuty = shortest && Math.max(shortest.duty, shortest.seconds * values.frequency);
    return [
      ...within(hertz, about('dimming-frequency', 'frequency', 'frequency', 'Hz'), (limit) =>
        set('frequency', limit),
      ),
      ...(leastDuty && values.duty !== 0
        ? atLeast(Math.min(leastDuty, 1), about('dimming-duty', 'duty', 'duty', ''))
        : []),
      ...(levels
        ? [
            ...atMost(levels[0], {
              ...about('logic-level', 'low', 'low level', 'V'),
              change: set('low', 0),
            }),
            ...atLeast(levels[1], {
              ...about('logic-level', 'high', 'high level', 'V'),
              change: set('high', 3.3),
            }),
          ]
        : []),
    ];
  });
}

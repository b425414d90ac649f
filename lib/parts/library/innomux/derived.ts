import { dividerAt, railLevels, resistanceBetween } from '../../kit/derived';
import type { Derived, Wiring } from '../../kit/definition';
import { capacitorsBetween, faradsOf } from '../../kit/rules';
import { CV_OUTPUTS, ICC_PINS } from './chip';
import type { Figures } from './datasheet';
import { limitLevels } from './power-limit';
import type { Variant } from './variants';

/** Of the capacitors directly between a net and the chip's ground. */
function capacitanceOn(wiring: Wiring, net: string): { farads: number; refs: string[] } {
  const parts = capacitorsBetween(wiring, net, wiring.self.nets.GND);
  return { farads: faradsOf(parts), refs: parts.map(({ ref }) => ref) };
}

/** How many sinks are in use, and how many of them the first string has. */
function sinksOf({ self: { nets } }: Wiring): { inUse: number; perString: number } {
  const used = ICC_PINS.map((name) => nets[name]).filter((net) => net !== nets.GND);
  return { inUse: used.length, perString: used.filter((net) => net === used[0]).length };
}

export function sinkAmps(wiring: Wiring, sheet: Figures): number | undefined {
  const resistor = resistanceBetween(wiring, wiring.self.nets.IS, wiring.self.nets.GND);
  const amps = resistor && (sheet.currentGain * sheet.senseVoltage) / resistor.ohms;
  return amps && Math.min(Math.max(amps, sheet.lowestCurrent), sheet.highestCurrent);
}

function currentSetting(wiring: Wiring, sheet: Figures): Derived[] {
  const resistor = resistanceBetween(wiring, wiring.self.nets.IS, wiring.self.nets.GND);
  const amps = sinkAmps(wiring, sheet);
  const { perString } = sinksOf(wiring);
  if (!resistor || !amps || perString === 0) return [];
  const constant = perString * sheet.currentGain * sheet.senseVoltage;
  return [
    {
      label: 'Current of each string',
      unit: 'A',
      value: perString * amps,
      alsoAt: resistor.refs,
      reach: { min: perString * sheet.lowestCurrent, max: perString * sheet.highestCurrent },
      inverse: resistor.inverse((wanted) => constant / wanted),
    },
    {
      label: 'Lowest ICC at that current',
      unit: 'V',
      value: sheet.headroom + sheet.dropoutResistance * amps,
    },
  ];
}

/** The larger of the datasheet's two conditions for a stable LED loop. */
export function leastControlFarads(wiring: Wiring, sheet: Figures): number | undefined {
  const divider = dividerAt(wiring, wiring.self.nets.FB3, wiring.self.nets.GND);
  const amps = (sinkAmps(wiring, sheet) ?? 0) * sinksOf(wiring).inUse;
  if (!divider || amps === 0) return undefined;
  const ratio = 1 + divider.top.ohms / divider.bottom.ohms;
  const railFarads = capacitanceOn(wiring, divider.rail).farads;
  return Math.max(
    (sheet.controlCurrent / (0.2 * amps)) * ratio * railFarads,
    4 * sheet.controlDownGain * ratio,
  );
}

function controlCapacitor(wiring: Wiring, sheet: Figures): Derived[] {
  const { farads, refs } = capacitanceOn(wiring, wiring.self.nets.CTRL);
  if (farads === 0) return [];
  const secondsPerFarad = (sheet.reference * (1 - sheet.cv1FirstStage)) / sheet.rampCurrent;
  const ramp = { label: 'Start-up ramp', unit: 's', value: farads * secondsPerFarad, alsoAt: refs };
  const least = leastControlFarads(wiring, sheet);
  if (least === undefined) return [ramp];
  return [ramp, { label: 'Smallest stable CTRL capacitor', unit: 'F', value: least, alsoAt: refs }];
}

function powerLimits(wiring: Wiring, sheet: Figures, variant: Variant): Derived[] {
  const { hertz, boundaries } = limitLevels(sheet);
  const [first, second] = ['PLIM1', 'PLIM2'].map((name) => {
    const net = wiring.self.nets[name];
    const resistor = resistanceBetween(wiring, net, wiring.self.nets.GND);
    if (!resistor) return undefined;
    const capacitor = capacitanceOn(wiring, net);
    const level = boundaries.filter((ohms) => resistor.ohms > ohms).length;
    return { name, resistor, capacitor, level, seconds: resistor.ohms * capacitor.farads };
  });
  if (!first || !second) return [];
  const limit = (output: string, level: number, alsoAt: readonly string[]): Derived => ({
    label: `Pulse rate limit of ${output}`,
    unit: 'Hz',
    value: hertz[level],
    alsoAt,
  });
  const [one, two] = [first, second].map(({ seconds }) => +(seconds > sheet.limitTimeConstant));
  const cv2 = limit('CV2', one + 2 * two, [...first.capacitor.refs, ...second.capacitor.refs]);
  return [
    limit('CV1', first.level, first.resistor.refs),
    ...(variant.cvOutputs > 1 ? [cv2] : []),
    limit('the LED rail', second.level, second.resistor.refs),
    ...[first, second]
      .filter(({ seconds }) => seconds > 0)
      .map(({ name, seconds, capacitor }) => ({
        label: `${name} time constant (100 to 250 µs)`,
        unit: 's',
        value: seconds,
        alsoAt: capacitor.refs,
      })),
  ];
}

export const derived = (wiring: Wiring, sheet: Figures, variant: Variant): Derived[] => [
  ...currentSetting(wiring, sheet),
  ...CV_OUTPUTS.slice(0, variant.cvOutputs).flatMap(({ rail, feedback }) =>
    railLevels(wiring, feedback, {
      [rail]: sheet.reference,
      [`${rail} overvoltage`]: sheet.reference * sheet.cvOvervoltage,
    }),
  ),
  ...railLevels(wiring, 'FB3', {
    'Highest VLED': sheet.reference,
    'VLED overvoltage': sheet.reference * sheet.ledOvervoltage,
  }),
  ...controlCapacitor(wiring, sheet),
  ...powerLimits(wiring, sheet, variant),
];

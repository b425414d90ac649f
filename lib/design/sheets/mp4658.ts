import { FIRST_PIN, Sheet, type Pins } from '../../layout/sheet';
import type { Position } from '../../schematic/document';
import { drawDimmingSource } from './dimming-source';
import {
  drawFrontEnd,
  placeTransformer,
  type FrontEnd,
  type FrontEndValues,
  type LedRailValues,
  type PartValues,
} from './front-end';
import { drawLoopProbe } from './loop-probe';

export interface CompensationValues {
  readonly resistor: PartValues;
  readonly seriesCapacitor: PartValues;
  readonly parallelCapacitor: PartValues;
}

type PartName =
  | 'transformer'
  | 'primaryController'
  | 'primarySwitch'
  | 'senseResistor'
  | 'feedbackCapacitor'
  | 'optocoupler'
  | 'optocouplerResistor'
  | 'systemRectifier'
  | 'systemCapacitor'
  | 'systemDivider'
  | 'buck'
  | 'buckCapacitor'
  | 'load'
  | 'controller'
  | 'bypassCapacitor'
  | 'currentResistor'
  | 'pwmDimming'
  | 'analogDimming';

export interface Mp4658Values
  extends FrontEndValues, LedRailValues, Readonly<Record<PartName, PartValues>> {
  /** One, two or four strings, which share the four sinks equally. */
  readonly strings: readonly PartValues[];
  /** From FF to VSYS. Without it, FF is left open. */
  readonly faultPullUp?: PartValues;
  readonly ledLoop: CompensationValues;
  readonly voltageLoop: CompensationValues;
}

const SINKS = 4;
const LED_RAIL = 40;
const SYSTEM_RAIL = 160;

/** The MP4658's flyback. Notes fit under (10, 470), left of x = 360. */
export function drawMp4658Supply(values: Mp4658Values): Sheet {
  if (SINKS % values.strings.length !== 0) {
    throw new RangeError(`${values.strings.length} strings cannot share ${SINKS} sinks equally.`);
  }
  const sheet = new Sheet();
  const transformer = placeTransformer(sheet, values.transformer);
  const chip = sheet.place(
    'mp4658',
    'U1',
    { x: 820, y: 400 },
    {
      values: values.controller,
      noConnect: values.faultPullUp ? ['NC'] : ['NC', 'FF'],
      label: 'top',
    },
  );
  const opto = sheet.place(
    'optocoupler',
    'U4',
    { x: 430, y: chip('OPT').y + 20 },
    { values: values.optocoupler, mirrored: true },
  );
  drawPrimarySwitch(sheet, drawFrontEnd(sheet, transformer, values), opto, values);
  drawLedRail(sheet, transformer, chip, values);
  drawSystemRail(sheet, transformer, chip, values);
  drawControl(sheet, chip, opto, values);
  return sheet;
}

function drawPrimarySwitch(sheet: Sheet, front: FrontEnd, opto: Pins, values: Mp4658Values): void {
  const { bulk, drain } = front;
  const mosfet = sheet.place(
    'mosfet',
    'Q1',
    { x: drain.x - 10, y: 240 },
    { values: values.primarySwitch },
  );
  sheet.wire(drain, mosfet('D'));
  sheet.label(sheet.wire({ x: drain.x, y: 190 }, { x: drain.x - 10 }), 'DRAIN', 'left');

  const controller = sheet.place(
    'flyback-controller',
    'U3',
    { x: bulk.x, y: 260 },
    { values: values.primaryController, label: 'left' },
  );
  sheet.wire(controller('HV'), bulk);
  sheet.wire(controller('DRV'), mosfet('G'));
  sheet.primaryGround(controller('GND'));
  const sense = sheet.wire(controller('CS'), { x: drain.x });
  sheet.wire(mosfet('S'), sense);
  sheet.primaryGround(sheet.hang('resistor', 'R6', sense, values.senseResistor));

  sheet.wire(controller('FB'), { y: opto('C').y }, opto('C'));
  const filter = { x: 300, y: opto('C').y };
  sheet.primaryGround(sheet.hang('capacitor', 'C5', filter, values.feedbackCapacitor));
}

function rectify(sheet: Sheet, ref: string, from: Position, values: PartValues): Position {
  const diode = sheet.place(
    'diode',
    ref,
    { x: from.x + 50, y: from.y },
    { values, turns: FIRST_PIN.left, label: 'top' },
  );
  sheet.wire(from, diode('A'));
  return diode('K');
}

function drawLedRail(sheet: Sheet, transformer: Pins, chip: Pins, values: Mp4658Values): void {
  sheet.ground(sheet.wire(transformer('2B'), { x: 470 }, { y: 90 }));
  const columns = values.strings.map((_, index) => 1010 + 70 * index);
  sheet.wire(
    rectify(sheet, 'D2', transformer('2A'), values.ledRectifier),
    { x: columns[columns.length - 1] },
    { y: LED_RAIL + 10 },
  );
  sheet.flag({ x: 620, y: LED_RAIL }, 'VLED');
  sheet.ground(sheet.hang('capacitor', 'C3', { x: 560, y: LED_RAIL }, values.ledCapacitor));

  const sinksEach = SINKS / columns.length;
  columns.forEach((x, index) => {
    const string = sheet.place(
      'led-string',
      `DS${index + 1}`,
      { x, y: LED_RAIL + 40 },
      { values: values.strings[index], label: 'right', nudge: { x: -15, y: 42 } },
    );
    if (index < columns.length - 1) sheet.wire(string('A'), { y: LED_RAIL });
    const sinks = Array.from({ length: sinksEach }, (_, n) =>
      chip(`LED${index * sinksEach + n + 1}`),
    );
    const last = sinks[sinks.length - 1];
    sheet.wire(string('K'), { y: last.y }, last);
    for (const sink of sinks.slice(0, -1)) sheet.wire(sink, { x });
  });

  const divider = sheet.place(
    'divider',
    ['R4', 'R5'],
    { x: 980, y: 270 },
    { values: values.ledDivider, mirrored: true, label: 'left' },
  );
  sheet.wire(divider('TOP'), { y: LED_RAIL });
  sheet.wire(divider('TAP'), { x: 930 }, { y: chip('OVP').y }, chip('OVP'));
  sheet.ground(divider('BOTTOM'));
}

function drawSystemRail(sheet: Sheet, transformer: Pins, chip: Pins, values: Mp4658Values): void {
  const on = (x: number): Position => ({ x, y: SYSTEM_RAIL });
  sheet.ground(sheet.wire(transformer('3B'), { x: 470 }, { y: 210 }));
  const buck = sheet.place(
    'buck',
    'U5',
    { x: 730, y: SYSTEM_RAIL + 20 },
    { values: values.buck, label: 'top' },
  );
  sheet.wire(rectify(sheet, 'D3', transformer('3A'), values.systemRectifier), buck('IN'));
  sheet.ground(buck('GND'));
  sheet.flag(on(620), 'VOUT');
  sheet.ground(sheet.hang('capacitor', 'C4', on(560), values.systemCapacitor));

  sheet.wire(buck('OUT'), on(920));
  sheet.flag(on(800), 'VSYS');
  sheet.ground(sheet.hang('capacitor', 'C11', on(800), values.buckCapacitor));
  sheet.ground(sheet.hang('load', 'I1', on(920), values.load));
  if (values.faultPullUp) {
    sheet.wire(sheet.hang('resistor', 'R11', on(chip('FF').x), values.faultPullUp), chip('FF'));
  }

  const divider = sheet.place(
    'divider',
    ['R2', 'R3'],
    { x: 620, y: chip('FB').y },
    { values: values.systemDivider, label: 'left' },
  );
  sheet.wire(divider('TOP'), { y: SYSTEM_RAIL });
  sheet.wire(divider('TAP'), chip('FB'));
  sheet.ground(divider('BOTTOM'));
  sheet.wire(chip('VIN'), { y: 250 }, { x: 620 });
  sheet.ground(sheet.hang('capacitor', 'C6', { x: 680, y: 250 }, values.bypassCapacitor));
}

function drawCompensation(
  sheet: Sheet,
  [resistorRef, seriesRef, parallelRef]: readonly string[],
  at: Position,
  values: CompensationValues,
): void {
  const middle = sheet.hang('resistor', resistorRef, at, values.resistor);
  const series = sheet.place(
    'capacitor',
    seriesRef,
    { x: at.x, y: middle.y + 20 },
    { values: values.seriesCapacitor },
  );
  sheet.ground(series('2'));
  const beside = { x: at.x + 60, y: at.y };
  sheet.ground(sheet.hang('capacitor', parallelRef, beside, values.parallelCapacitor));
}

function drawControl(sheet: Sheet, chip: Pins, opto: Pins, values: Mp4658Values): void {
  const limiter = sheet.place(
    'resistor',
    'R7',
    { x: 530, y: chip('OPT').y },
    { values: values.optocouplerResistor, turns: FIRST_PIN.right, label: 'top' },
  );
  // Both loops, of the LEDs and of VOUT, leave the chip through OPT.
  drawLoopProbe(sheet, { from: chip('OPT'), to: limiter('1'), x: 690 }, 5e-3);
  sheet.wire(limiter('2'), opto('A'));

  const barrier = sheet.place(
    'capacitor',
    'CY1',
    { x: 430, y: opto('K').y + 40 },
    { values: values.yCapacitor, turns: FIRST_PIN.left, label: 'bottom' },
  );
  sheet.primaryGround(sheet.wire(opto('E'), { x: 380 }, { y: opto('E').y + 50 }));
  sheet.ground(sheet.wire(opto('K'), { x: 480 }, { y: opto('K').y + 50 }));
  sheet.wire(barrier('1'), { x: 380 });
  sheet.wire(barrier('2'), { x: 480 });

  const ledLoop = sheet.wire(chip('COMP1'), { x: 520 });
  drawCompensation(sheet, ['R8', 'C7', 'C8'], ledLoop, values.ledLoop);
  const voltageLoop = sheet.wire(chip('COMP2'), { x: 640 });
  drawCompensation(sheet, ['R9', 'C9', 'C10'], voltageLoop, values.voltageLoop);

  sheet.ground(chip('GND'));
  sheet.ground(sheet.hang('resistor', 'R1', chip('ISET'), values.currentResistor));
  const analog = sheet.wire(chip('ADIM'), { x: 930 });
  drawDimmingSource(sheet, ['pwm-source', 'V3'], analog, values.analogDimming);
  const pwm = sheet.wire(chip('PDIM'), { x: 1010 }, { y: analog.y });
  drawDimmingSource(sheet, ['pwm-source', 'V2'], pwm, values.pwmDimming);
}

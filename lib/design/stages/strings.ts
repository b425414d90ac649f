import { ledVoltage } from '../../parts/library/led-string/forward-curve';
import { ledString } from '../../parts/library/led-string';
import { series } from '../worksheet/rounding';
import type { LedRailValues, PartValues } from '../sheets/front-end';
import type { Specification } from '../specification';
import type { Worksheet } from '../worksheet';
import { ceramic } from '../sheets/part-values';
import { rateOutputCapacitor, rateRectifier } from './ratings';
import { assumption, DEFINITION, SPECIFIED } from './sources';

/** °C. */
export const COLDEST = -20;
export const HOTTEST = 85;
/** The deepest analog dimming, as a share of the full current. */
export const DIMMEST = 0.1;

/** One LED's voltage in the string's model, at a share of its full current. */
export const ledAt = ({ leds }: Specification, share: number, celsius: number): number =>
  ledVoltage(
    {
      ...leds,
      dynamicResistance: 0,
      temperatureRise: 0,
      temperatureCoefficient: Number(ledString.params.temperatureCoefficient.default),
    },
    share * leds.current,
    celsius,
  );

export function stateSpecification(sheet: Worksheet, { mains, leds, rails }: Specification): void {
  sheet.section('Specification');
  sheet.given(['Vacmin', 'Lowest mains', 'V'], mains.min, SPECIFIED);
  sheet.given(['Vacmax', 'Highest mains', 'V'], mains.max, SPECIFIED);
  const line = mains.frequency ? SPECIFIED : assumption('the lower of 50 and 60 Hz').source;
  sheet.given(['fline', 'Mains frequency', 'Hz'], mains.frequency ?? 50, line);
  sheet.given(['strings', 'Strings', ''], leds.strings, SPECIFIED);
  sheet.given(['leds', 'LEDs in a string', ''], leds.perString, SPECIFIED);
  sheet.given(['Vf', 'Forward voltage of an LED', 'V'], leds.forwardVoltage, SPECIFIED);
  sheet.given(['Istring', 'Current of a string', 'A'], leds.current, SPECIFIED);
  rails.forEach(({ voltage, current }, index) => {
    sheet.given([`Vrail${index + 1}`, `Voltage of rail ${index + 1}`, 'V'], voltage, SPECIFIED);
    sheet.given([`Irail${index + 1}`, `Current of rail ${index + 1}`, 'A'], current, SPECIFIED);
  });
}

/** The range of the LED rail, once the family has stated `Vsink`. */
export function workLedRail(sheet: Worksheet, specification: Specification): void {
  const model = 'LED string model';
  const drop = (share: number, celsius: number): number =>
    specification.leds.forwardVoltage - ledAt(specification, share, celsius);
  sheet.choose(
    ['dVbin', 'Spread of an LED, either way', 'V'],
    ledString.params.spread.default,
    assumption('one bin'),
  );
  sheet.given(['dVcold', `Rise of an LED at ${COLDEST} °C`, 'V'], -drop(1, COLDEST), model);
  sheet.given(['dVhot', `Fall of an LED at ${HOTTEST} °C`, 'V'], drop(1, HOTTEST), model);
  sheet.given(
    ['dVdim', `Fall of an LED at ${100 * DIMMEST}% current`, 'V'],
    drop(DIMMEST, 25),
    model,
  );
  sheet.derive(['Vled', 'LED rail', 'V'], 'leds × Vf + Vsink', {
    ...DEFINITION,
    measure: 'led_rail avg v(VLED)',
  });
  sheet.derive(
    ['Vledhigh', 'LED rail: high bin, cold', 'V'],
    'Vled + leds × (dVbin + dVcold)',
    DEFINITION,
  );
  sheet.derive(
    ['Vledlow', 'LED rail: low bin, hot', 'V'],
    'Vled − leds × (dVbin + dVhot)',
    DEFINITION,
  );
  sheet.derive(
    ['Vleddim', 'LED rail: low bin, hot, dimmed', 'V'],
    'Vledlow − leds × dVdim',
    DEFINITION,
  );
  sheet.derive(['Iled', 'Current of all strings', 'A'], 'strings × Istring', DEFINITION);
  sheet.given(
    ['VdLed', 'Drop of the LED rectifier', 'V'],
    0.8,
    assumption('an ultrafast diode').source,
  );
}

export function stringValues(sheet: Worksheet, { leds }: Specification): PartValues[] {
  const values = {
    count: leds.perString,
    forwardVoltage: leds.forwardVoltage,
    current: leds.current,
    spread: sheet.value('dVbin'),
    ratedCurrent: series('E6', 'up').apply(1.5 * leds.current),
  };
  return Array.from({ length: leds.strings }, () => values);
}

const Y_CAPACITOR: PartValues = ceramic(1e-9, 1000, {
  footprint: 'Capacitor_THT:C_Disc_D9.0mm_W5.0mm_P10.00mm',
});

/** `esrTime` is the LED capacitor's capacitance times its series resistance. */
export function rateLedRail(sheet: Worksheet, esrTime: string): LedRailValues {
  return {
    yCapacitor: Y_CAPACITOR,
    ledRectifier: rateRectifier(sheet, 'D2', 'VdLed', {
      volts: 'Vledmax + Vbulk × Nled / Np',
      amps: 'Iled',
    }),
    ledCapacitor: rateOutputCapacitor(sheet, 'C3', { volts: 'Vledmax', amps: 'IrmsLed', esrTime }),
    ledDivider: { top: sheet.value('R4'), bottom: sheet.value('R5') },
  };
}

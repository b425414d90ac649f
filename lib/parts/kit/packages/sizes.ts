import { formatValue } from '../../../units';
import { packageOf } from './footprints';

// Each of these says why no such part is made in a footprint. The bounds are assumed, and lie above
// the best that is sold, so that they catch a default left in place and pass an unusual part.

interface ChipSize {
  readonly farads: number;
  /** Of a ceramic capacitor, its capacitance times the square of its rated voltage. */
  readonly faradVolts2: number;
  /** The highest rated voltage of a capacitor, which the gap between its ends sets. */
  readonly volts: number;
  readonly watts: number;
  /** Of an inductor, its inductance times the square of its current. */
  readonly henryAmps2: number;
}

const CHIP_SIZES: Readonly<Record<string, ChipSize>> = {
  '0201': { farads: 4.7e-6, faradVolts2: 0.0004, volts: 250, watts: 0.2, henryAmps2: 0.2e-6 },
  '0402': { farads: 47e-6, faradVolts2: 0.003, volts: 630, watts: 0.33, henryAmps2: 2e-6 },
  '0603': { farads: 100e-6, faradVolts2: 0.015, volts: 1000, watts: 0.5, henryAmps2: 8e-6 },
  '0805': { farads: 100e-6, faradVolts2: 0.04, volts: 3000, watts: 1, henryAmps2: 25e-6 },
  '1206': { farads: 220e-6, faradVolts2: 0.08, volts: 5000, watts: 2, henryAmps2: 50e-6 },
  '1210': { farads: 470e-6, faradVolts2: 0.15, volts: 5000, watts: 2, henryAmps2: 80e-6 },
};

function chipSizeOf(footprint: string): ChipSize | undefined {
  const code = /:[RCL]_(\d{4})_/.exec(footprint)?.[1];
  return code === undefined ? undefined : CHIP_SIZES[code];
}

/** The charge at its rated voltage that a can holds, over the cube of its diameter in millimetres. */
const CAN_COULOMBS = 40e-6;
const LOWEST_RATED_VOLTS = 6.3;

export function capacitorMisfit(values: {
  footprint: string;
  capacitance: number;
  polarised: string;
  ratedVoltage: number;
}): string | undefined {
  const { footprint, capacitance, ratedVoltage } = values;
  const rating = ratedVoltage > 0 ? ` at ${formatValue(ratedVoltage, 'V')}` : '';
  const tooSmall = `it is too small for ${formatValue(capacitance, 'F')}${rating}`;
  const chip = chipSizeOf(footprint);
  if (chip && (capacitance > chip.farads || capacitance * ratedVoltage ** 2 > chip.faradVolts2)) {
    return tooSmall;
  }
  if (chip && ratedVoltage > chip.volts) return tooSmall;
  const diameter = /:CP_(?:Radial_D|Elec_)([\d.]+)/.exec(footprint)?.[1];
  const coulombs = capacitance * (ratedVoltage || LOWEST_RATED_VOLTS);
  if (diameter && coulombs > CAN_COULOMBS * Number(diameter) ** 3) return tooSmall;
  const isUnmarked = values.polarised === 'yes' && packageOf(footprint) === 'capacitor';
  return isUnmarked ? 'it has no mark for the positive end of a polarised capacitor' : undefined;
}

export function resistorMisfit(values: {
  footprint: string;
  ratedPower: number;
}): string | undefined {
  const most = chipSizeOf(values.footprint)?.watts ?? Infinity;
  return values.ratedPower > most
    ? `it is too small for ${formatValue(values.ratedPower, 'W')}`
    : undefined;
}

/** An inductor in a power supply that states no current is taken to carry this. */
const USUAL_AMPS = 1;

export function inductorMisfit(values: {
  footprint: string;
  inductance: number;
  ratedCurrent: number;
  saturationCurrent: number;
}): string | undefined {
  const amps = Math.max(values.ratedCurrent, values.saturationCurrent) || USUAL_AMPS;
  const most = chipSizeOf(values.footprint)?.henryAmps2 ?? Infinity;
  return values.inductance * amps ** 2 > most
    ? `it is too small for ${formatValue(values.inductance, 'H')} at ${formatValue(amps, 'A')}`
    : undefined;
}

const SEMICONDUCTOR_AMPS: readonly (readonly [names: RegExp, amps: number])[] = [
  [/:D_SOD-[359]23|:D_DO-3[45]_/, 2],
  [/:D_SOD-123|:D_DO-41_|:TO-92/, 3],
  [/:D_SM[AB]($|_)/, 5],
  [/:D_SMC($|_)|:T?SOT-[23]?23($|_)/, 10],
];

export function semiconductorMisfit(values: {
  footprint: string;
  ratedCurrent: number;
}): string | undefined {
  const most = SEMICONDUCTOR_AMPS.find(([names]) => names.test(values.footprint))?.[1] ?? Infinity;
  return values.ratedCurrent > most
    ? `it is too small for ${formatValue(values.ratedCurrent, 'A')}`
    : undefined;
}

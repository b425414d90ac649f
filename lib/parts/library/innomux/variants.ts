export interface Variant {
  readonly name: 'IMX101J' | 'IMX101U' | 'IMX111U' | 'IMX102U';
  readonly package: 'QFN' | 'HSOP';
  readonly cvOutputs: 1 | 2;
  readonly strings: 1 | 4;
}

export const VARIANTS: readonly Variant[] = [
  { name: 'IMX101J', package: 'QFN', cvOutputs: 1, strings: 1 },
  { name: 'IMX101U', package: 'HSOP', cvOutputs: 1, strings: 1 },
  { name: 'IMX111U', package: 'HSOP', cvOutputs: 2, strings: 1 },
  { name: 'IMX102U', package: 'HSOP', cvOutputs: 1, strings: 4 },
];

/** The pins of each package, from pin 1. The HSOP's ground tab counts as pin 29. */
export const PIN_ORDER: Readonly<Record<Variant['package'], readonly string[]>> = {
  QFN: (
    'ICC1 ICC2 GND ICC3 ICC4 GND2 IS CTRL ADIM PWM SR FWC ACK REQ ' +
    'PLIM2 PLIM1 GDR2 CDR2 BP CDR1 GDR1 VCV1 FB1 FB2 VCV2 FB3 VLED LEDEN'
  ).split(' '),
  HSOP: (
    'ICC3 ICC4 IS CTRL ADIM PWM SR FWC ACK REQ PLIM2 PLIM1 GDR2 CDR2 ' +
    'BP CDR1 GDR1 VCV1 FB1 FB2 VCV2 FB3 VLED LEDEN NC NC ICC1 ICC2 GND'
  ).split(' '),
};

import { chipSymbol, type ChipPin } from '../../kit/symbol/chip';

const PINS = {
  D: 'Drain of the primary switch. Its mean voltage is the line sense.',
  S: 'Source of the primary switch.',
  FWD: 'Senses the drain of the synchronous rectifier.',
  SR: 'Gate drive of the synchronous rectifier.',
  GDR1: 'Gate drive of the selection MOSFET: 5 V above VCV1 during a pulse for that rail.',
  VCV1: 'The CV rail. It feeds BPS once it is above 4.75 V.',
  FB1: 'Senses the CV rail, and is regulated to 1.21 V.',
  VLED: 'The LED rail. It feeds BPS at start-up.',
  FBL: 'Senses the LED rail, which goes no higher than where this is 1.21 V.',
  VSENSE: "The LED driver's lowest sink, which is regulated to 0.5 V while ENOUT is high.",
  REFOUT: 'Brightness for the LED driver: ADIM, up to 1.5 V.',
  ENOUT: 'Enables the LED driver: PWM, after start-up.',
  BPS: 'Supply of the secondary side and the LED drivers, 5 V. It needs a capacitor.',
  GND: 'Secondary ground.',
  PWM: 'PWM dimming. Low when left open.',
  ADIM: 'Analog dimming: 1.5 V is full brightness.',
};

const row = (...names: (keyof typeof PINS | null)[]): (ChipPin | null)[] =>
  names.map(
    (name) =>
      name && {
        name,
        number: String(Object.keys(PINS).indexOf(name) + 1),
        description: PINS[name],
      },
  );

export const symbol = chipSymbol({
  title: 'InnoMux2-BL-like',
  showNumbers: false,
  width: 340,
  topPitch: 40,
  left: row('D', null, null, null, null, null, 'S'),
  top: row(null, null, 'FWD', 'SR', null, 'GDR1', 'VCV1', 'FB1'),
  right: row('VLED', 'FBL', null, 'VSENSE', 'REFOUT', 'ENOUT', 'BPS'),
  bottom: row(null, null, 'GND', null, 'PWM', null, null, 'ADIM'),
});

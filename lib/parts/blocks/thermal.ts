import {
  held,
  lag,
  multiply,
  named,
  scale,
  sum,
  type Signal,
  type Value,
} from '../../solver/language';

/** A die that heats through one pole, from the power of each [volts, amps] pair. In °C. */
export function junctionTemperature(options: {
  ambient: number;
  thermalResistance: number;
  timeConstant: number;
  power: readonly (readonly [volts: Value, amps: Value])[];
}): Signal {
  const watts = held(sum(...options.power.map(([volts, amps]) => multiply(volts, amps))));
  const rise = lag(scale(watts, options.thermalResistance), options.timeConstant);
  return named(sum(options.ambient, rise), { name: 'the die', unit: '°C' });
}

import {
  clamp,
  curve,
  min,
  minus,
  scale,
  toSignal,
  type Signal,
  type Value,
} from '../../../solver/language';

/** Across a pin that nothing else defines, so that it has a voltage when left open. */
export const LEAKAGE_OHMS = 1e9;

/** A current sink: `amps` while it has the headroom, and a resistor in dropout. */
export const sinkCurrent = (across: Signal, amps: Value, dropoutOhms: number): Signal =>
  min(amps, scale(across, 1 / dropoutOhms));

/** The output of a transconductance amplifier that saturates at ±`limitAmps`. */
export const transconductance = (error: Signal, siemens: number, limitAmps: number): Signal =>
  clamp(scale(error, siemens), -limitAmps, limitAmps);

/** The current into a node at `volts` from a buffer that drives `target` through `ohms`. */
export const pullCurrent = (volts: Signal, target: Value, ohms: number): Signal =>
  scale(minus(toSignal(target), volts), 1 / ohms);

/** The current into a node at `volts` from clamps that keep it between `low` and `high`. */
export const clampCurrent = (volts: Signal, low: number, high: number, ohms: number): Signal =>
  curve(
    volts,
    low < high
      ? [
          [low, 0],
          [high, 0],
        ]
      : [[low, 0]],
    { slopeBelow: -1 / ohms, slopeAbove: -1 / ohms },
  );

/** A regulated output that sources up to `limitAmps` into a node at `volts`, and never sinks. */
export const regulatorCurrent = (
  volts: Signal,
  target: Value,
  ohms: number,
  limitAmps: number,
): Signal => clamp(pullCurrent(volts, target, ohms), 0, limitAmps);

/** A bias current that fades below `kneeVolts`, so that it cannot drive a dead rail negative. */
export const biasCurrent = (supply: Signal, amps: number, kneeVolts: number): Signal =>
  sinkCurrent(supply, amps, kneeVolts / amps);

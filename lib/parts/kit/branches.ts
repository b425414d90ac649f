import { curve, type NodeName, type Signal } from '../../solver/language';
import type { ModelContext } from './definition';

/** What is off still leaks this much, so that no node is left without a voltage. */
export const OPEN_OHMS = 1e9;
export const SHORT_OHMS = 0.01;

/** The current of a diode that conducts through `ohms` above its knee. */
export const diodeCurrent = (volts: Signal, knee: number, ohms: number): Signal =>
  curve(volts, [[knee, knee / OPEN_OHMS]], { slopeBelow: 1 / OPEN_OHMS, slopeAbove: 1 / ohms });

/** Puts a resistor after `from`, unless it is 0 Ω, and gives the node at which to go on. */
export function afterResistance(
  model: Pick<ModelContext, 'node' | 'resistor'>,
  name: string,
  from: NodeName,
  ohms: number,
): NodeName {
  return ohms > 0 ? model.resistor(name, from, model.node(name), ohms).minus : from;
}

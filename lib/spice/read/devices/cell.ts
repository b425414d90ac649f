import type { Cell } from '../../cells';
import { Refusal } from '../../common/refusal';
import type { Device } from './device';
import type { Lifting } from '../context/lifting';
import type { Scope } from '../context/scope';

const POSITIVE = ['period', 'width', 'interval', 'henries', 'knee', 'saturated'];

/** Puts the primitive in the place of a cell's elements. `scope` is the instance's own. */
export function placeCell(device: Device, cell: Cell, scope: Scope, lifting: Lifting): void {
  const values = Object.fromEntries(cell.parameters.map((name) => [name, scope.number(name)]));
  if (
    POSITIVE.some((name) => values[name] <= 0) ||
    values.width >= values.period ||
    values.fall > values.rise
  ) {
    throw new Refusal('Its values are out of range.');
  }
  const { terminals, assembly } = device;
  if (cell.gives === 'nothing') return;
  if (cell.gives === 'inductor') {
    device.add(terminals[0], terminals[1], cell.meaning(values));
    return;
  }
  const inputs = terminals.slice(0, -1).map(({ node }) => assembly.voltage(node));
  lifting.define(terminals[terminals.length - 1].node, cell.meaning(inputs, values));
}

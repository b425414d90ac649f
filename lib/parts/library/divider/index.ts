import { formatValue } from '../../../units';
import { definePart } from '../../kit/definition';
import { resistorParams } from '../../kit/board-params';
import { circle, line, zigzag } from '../../kit/symbol/shapes';
import type { PartSymbol } from '../../kit/symbol';

const symbol: PartSymbol = {
  pins: [
    { name: 'TOP', number: '1', x: 0, y: -40, side: 'top' },
    { name: 'TAP', number: '2', x: 20, y: 0, side: 'right' },
    { name: 'BOTTOM', number: '3', x: 0, y: 40, side: 'bottom' },
  ],
  shapes: [
    line([0, -40], [0, -32]),
    zigzag(-20),
    line([0, -8], [0, 8]),
    zigzag(20),
    line([0, 32], [0, 40]),
    line([0, 0], [20, 0]),
    circle(0, 0, 2, 'solid'),
  ],
  body: { x: -5, y: -32, width: 10, height: 64 },
};

const { resistance, partNumber, ...shared } = resistorParams;

export const divider = definePart({
  id: 'divider',
  name: 'Divider',
  description: 'Two resistors in one block, each with its own reference.',
  category: 'Passives',
  keywords: ['feedback', 'resistor', 'voltage divider'],
  prefix: 'R',
  params: {
    top: { ...resistance, label: 'Top', default: 100e3 },
    bottom: { ...resistance, label: 'Bottom' },
    ...shared,
    topPartNumber: { ...partNumber, label: 'Part number, top' },
    bottomPartNumber: { ...partNumber, label: 'Part number, bottom' },
  },
  members: [
    {
      type: 'resistor',
      param: 'top',
      pins: { 1: 'TOP', 2: 'TAP' },
      renamed: { partNumber: 'topPartNumber' },
    },
    {
      type: 'resistor',
      param: 'bottom',
      pins: { 1: 'TAP', 2: 'BOTTOM' },
      renamed: { partNumber: 'bottomPartNumber' },
    },
  ],
  symbol: () => symbol,
  caption: ({ top, bottom }) => [top, bottom].map((ohms) => formatValue(ohms, 'Ω', 4)),
});

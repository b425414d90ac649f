import type { Values } from '../../kit/definition';
import { circle, coil, line } from '../../kit/symbol/shapes';
import { GRID, type PartSymbol, type Pin, type Shape } from '../../kit/symbol';
import { windingsOf, type Winding } from './windings';

const HALF_WINDING = 20;
const COIL_X = 13;
const PIN_X = 30;

function drawWinding(winding: Winding, y: number): { pins: Pin[]; shapes: Shape[] } {
  const { number, side, dotted } = winding;
  const out = side === 'left' ? -1 : 1;
  const pins = (['A', 'B'] as const).map((end, i): Pin => ({
    name: `${number}${end}`,
    number: String(2 * number - 1 + i),
    x: out * PIN_X,
    y: y + (i === 0 ? -HALF_WINDING : HALF_WINDING),
    side,
    description: `Winding ${number}, ${dotted.endsWith(end) ? 'dotted' : 'plain'} end`,
  }));
  return {
    pins,
    shapes: [
      ...coil(out * COIL_X, y, HALF_WINDING / 2, out < 0 ? 1 : -1),
      ...pins.map((pin) => line([out * COIL_X, pin.y], [pin.x, pin.y])),
      circle(out * (COIL_X + 5), y + (dotted.endsWith('A') ? -14 : 14), 1.7, 'solid'),
    ],
  };
}

/** The windings of each side stand one above another, centred on the core as near as the grid allows. */
export function transformerSymbol(values: Values): PartSymbol {
  const windings = windingsOf(values);
  const pitch = 2 * HALF_WINDING + GRID * Math.max(2, Math.round(Number(values.spacing)) || 0);
  const drawn = windings.map((winding) => {
    const column = windings.filter(({ side }) => side === winding.side);
    const first = GRID * Math.floor(((column.length - 1) * pitch) / (2 * GRID));
    return drawWinding(winding, column.indexOf(winding) * pitch - first);
  });
  const pins = drawn.flatMap((winding) => winding.pins);
  const heights = pins.map(({ y }) => y);
  const [top, bottom] = [Math.min(...heights), Math.max(...heights)];
  return {
    pins,
    shapes: [
      ...[-2, 2].map((x) => line([x, top], [x, bottom])),
      ...drawn.flatMap(({ shapes }) => shapes),
    ],
    body: { x: -20, y: top, width: 40, height: bottom - top },
  };
}

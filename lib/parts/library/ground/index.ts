import { definePart, type PartDefinition } from '../../kit/definition';
import { GROUND_NET, PRIMARY_GROUND_NET } from '../../kit/grounds';
import { line, polygon } from '../../kit/symbol/shapes';
import type { PartSymbol, Shape } from '../../kit/symbol';

function groundPart(
  net: string,
  mark: Shape[],
  words: Pick<PartDefinition, 'id' | 'name' | 'description'>,
): PartDefinition {
  const symbol: PartSymbol = {
    pins: [{ name: '1', number: '1', x: 0, y: 0, side: 'top' }],
    shapes: [line([0, 0], [0, 8]), ...mark],
    body: { x: -8, y: 6, width: 16, height: 11 },
  };
  return definePart({
    ...words,
    category: 'Connections',
    keywords: [net, 'earth', 'return'],
    prefix: '',
    params: {},
    netName: () => net,
    symbol: () => symbol,
    caption: () => [],
  });
}

export const ground = groundPart(
  GROUND_NET,
  [line([-8, 8], [8, 8]), line([-5, 12], [5, 12]), line([-2, 16], [2, 16])],
  { id: 'ground', name: 'Ground', description: 'The net GND, from which voltages are measured.' },
);

export const primaryGround = groundPart(
  PRIMARY_GROUND_NET,
  [polygon(undefined, [-7, 8], [7, 8], [0, 17])],
  {
    id: 'primary-ground',
    name: 'Primary ground',
    description: 'The net PGND: the return of the mains side, isolated from ground.',
  },
);

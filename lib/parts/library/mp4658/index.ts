import { boardParams } from '../../kit/board-params';
import { definePart } from '../../kit/definition';
import { asDrawnIn } from '../../kit/packages';
import { absoluteMaximum, datasheet } from './datasheet';
import { derived } from './derived';
import { model } from './model';
import { operatingLimits, rules } from './rules';
import { symbol } from './symbol';

export const mp4658 = definePart({
  id: 'mp4658',
  name: 'MP4658',
  description:
    'Four-string LED driver on the secondary side. It steers a flyback through an optocoupler.',
  category: 'Controllers',
  keywords: ['mps', 'backlight', 'led driver'],
  prefix: 'U',
  params: { ...datasheet, ...boardParams('Package_SO:SOIC-16_3.9x9.9mm_P1.27mm') },
  absoluteMaximum,
  packaging: () => ({ pinouts: asDrawnIn('SOIC-16') }),
  roles: () => ({ chip: { family: 'MP4658' } }),
  symbol: () => symbol,
  caption: () => [],
  derived,
  rules,
  operatingLimits,
  model,
});

import { boardParams } from '../../kit/board-params';
import { definePart } from '../../kit/definition';
import { asDrawnIn } from '../../kit/packages';
import { ICC_PINS } from './chip';
import { absoluteMaximum, datasheet, SETTING_OHMS } from './datasheet';
import { derived } from './derived';
import { model } from './model';
import { operatingLimits, rules } from './rules';
import { symbol } from './symbol';

export const iml204dg = definePart({
  id: 'iml204dg',
  name: 'IML204DG',
  description: 'Four LED current sinks beside an InnoMux2-BL. Two in cascade drive eight strings.',
  category: 'Controllers',
  keywords: ['power integrations', 'innomux2', 'backlight', 'led driver'],
  prefix: 'U',
  params: { ...datasheet, ...boardParams('Package_SO:SOIC-16_3.9x9.9mm_P1.27mm') },
  absoluteMaximum,
  packaging: () => ({ pinouts: asDrawnIn('SOIC-16') }),
  roles: ({ currentGain, fullReference }) => ({
    chip: { family: 'IML204DG' },
    ledSinks: {
      pins: ICC_PINS,
      setting: ['IS', 'GND'],
      settingVolts: currentGain * fullReference,
      leastOhms: SETTING_OHMS[0],
    },
  }),
  symbol: () => symbol,
  caption: () => [],
  derived,
  rules,
  operatingLimits,
  model,
});

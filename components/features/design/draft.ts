import { readSpecification, type Problem, type Refusal, type Specification } from '@/lib/design';
import { formatValue } from '@/lib/units';
import { projectStore } from '@/components/state/stores';

/** The form as it is typed, by the field names that problems carry. */
export type Texts = Readonly<Record<string, string>>;

const MONITOR: Specification = {
  controller: 'MP4658',
  mains: { min: 90, max: 265 },
  leds: { strings: 4, perString: 13, forwardVoltage: 3.1, current: 0.08 },
  rails: [{ voltage: 5, current: 3 }],
};

const shown = (value: number | undefined, unit: string): string =>
  value === undefined ? '' : formatValue(value, unit, 6);

export function textsOf({ controller, mains, leds, rails }: Specification = MONITOR): Texts {
  return {
    controller,
    'mains.min': shown(mains.min, 'V'),
    'mains.max': shown(mains.max, 'V'),
    'mains.frequency': shown(mains.frequency, 'Hz'),
    'leds.strings': String(leds.strings),
    'leds.perString': String(leds.perString),
    'leds.forwardVoltage': shown(leds.forwardVoltage, 'V'),
    'leds.current': shown(leds.current, 'A'),
    ...Object.fromEntries(
      [0, 1].flatMap((index) => [
        [`rails[${index}].voltage`, shown(rails[index]?.voltage, 'V')],
        [`rails[${index}].current`, shown(rails[index]?.current, 'A')],
      ]),
    ),
  };
}

/** The second rail and the mains frequency may be left empty. */
export function readTexts(texts: Texts): ReturnType<typeof readSpecification> {
  const group = (path: string): Record<string, string> =>
    Object.fromEntries(
      Object.entries(texts)
        .filter(([field, text]) => field.startsWith(`${path}.`) && text.trim() !== '')
        .map(([field, text]) => [field.slice(path.length + 1), text]),
    );
  const second = group('rails[1]');
  return readSpecification({
    controller: texts.controller,
    mains: group('mains'),
    leds: group('leds'),
    rails: [group('rails[0]'), ...(Object.keys(second).length > 0 ? [second] : [])],
  });
}

/** Why the form, as it was last submitted, gave no design. */
export const useObjections = projectStore<{
  readonly errors?: readonly Problem[];
  readonly refusal?: Refusal;
}>({});

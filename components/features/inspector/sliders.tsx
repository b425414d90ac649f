import { useId, useRef, useState, type ReactNode } from 'react';
import { AMBIENT } from '@/lib/netlist';
import { definitionOf } from '@/lib/parts/catalogue';
import type { NumberParam } from '@/lib/parts/kit/definition';
import type { Schematic } from '@/lib/schematic/document';
import { drawableValues, placedPins } from '@/lib/schematic/geometry';
import { compareNaturally } from '@/lib/schematic/order';
import { netsOf, setHighlight, useEditor } from '@/components/state/editor';
import { textOf } from '@/components/state/params';
import { changeSetting } from '@/components/state/run/settings';
import { Row } from '@/components/ui/field';
import { ParamInput } from './param-input';
import { changeValue } from './param-row';

const ROLES = { mains: 'Mains', load: 'Load', dimming: 'Dimming' };
/** Without a limit, the sliders of a sheet full of loads would push the others out of view. */
const MOST_OF_A_ROLE = 6;
/** A PWM source above this frequency is taken to drive a converter's switch, not to dim. */
const MOST_DIMMING_HERTZ = 50e3;

interface SliderProps {
  label: string;
  note?: string;
  param: NumberParam;
  value: number;
  from: number;
  /** The top of the range. It is twice the value if absent. */
  to?: number;
  onChange(value: number, merge?: string): string | undefined | void;
}

function Slider({ label, note, param, value, from, to, onChange }: SliderProps): ReactNode {
  // The ends must hold still under the thumb, so they move only for a value that is typed beyond them.
  const [range, setRange] = useState({ min: from, max: to ?? (2 * Math.abs(value) || 1) });
  if (value < range.min || value > range.max) {
    setRange({ min: Math.min(value, range.min), max: Math.max(to ? value : 2 * value, range.max) });
  }
  const step = 10 ** Math.floor(Math.log10((range.max - range.min) / 40));
  const name = useId();
  const gesture = useRef(0);
  return (
    <>
      <Row label={label} note={note}>
        {(id) => (
          <ParamInput
            id={id}
            param={param}
            value={value}
            onChange={(typed) => onChange(Number(typed))}
          />
        )}
      </Row>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={textOf(param, value)}
        className="mb-1.5 block h-4 w-full cursor-pointer accent-accent"
        {...range}
        step={step}
        value={value}
        onPointerDown={() => gesture.current++}
        onBlur={() => gesture.current++}
        onChange={(event) => onChange(event.target.valueAsNumber, `${name} ${gesture.current}`)}
      />
    </>
  );
}

function conditionsOf(doc: Schematic): (SliderProps & { id: string; role: string })[] {
  return Object.entries(doc.parts).flatMap(([id, part]) => {
    const definition = definitionOf(doc.catalogue, part.type);
    if (!definition) return [];
    return Object.entries(definition.params).flatMap(([name, param]) => {
      if (param.type === 'text' || !param.slider) return [];
      const net = netsOf(doc).at({ part: id, pin: placedPins(doc.catalogue, part)[0].name });
      const values = drawableValues(definition, part.values);
      const isDrive =
        param.slider.role === 'dimming' && Number(values.frequency) > MOST_DIMMING_HERTZ;
      return {
        ...param.slider,
        note: net && param.slider.role !== 'mains' ? `on ${net.name}` : undefined,
        id,
        param,
        label: `${isDrive ? 'Duty' : ROLES[param.slider.role]} ${part.refs[0]}`,
        value: Number(values[name]),
        onChange: (value: number, merge?: string) => changeValue(id, name, value, merge),
      };
    });
  });
}

/** One for each parameter on the sheet that is an operating condition, and one for the ambient. */
export function Sliders(): ReactNode {
  const doc = useEditor((state) => state.doc);
  const found = conditionsOf(doc).sort((a, b) => compareNaturally(a.label, b.label));
  const shown = Object.keys(ROLES).flatMap((wanted) =>
    found.filter(({ role }) => role === wanted).slice(0, MOST_OF_A_ROLE),
  );
  return (
    <>
      {shown.map(({ id, ...slider }) => (
        <div
          key={id + slider.param.label}
          onPointerEnter={() => setHighlight({ parts: [id] })}
          onPointerLeave={() => setHighlight(undefined)}
        >
          <Slider {...slider} />
        </div>
      ))}
      <Slider
        label="Ambient"
        param={AMBIENT}
        value={doc.settings.ambient}
        from={-40}
        to={125}
        onChange={(value, merge) => changeSetting('ambient', value, merge)}
      />
    </>
  );
}

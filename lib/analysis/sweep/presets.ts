import { type Compiled } from '../../netlist';
import type { Mode } from '../../solver/run';
import { controlsOf, outputsOf, stringsOf, windowOf, type Output } from '../outputs';
import type { Job } from '../prepare';
import type { Run } from '../runs';

export type Verdict = 'safe' | 'starved' | 'dropout';

/** What a ready-made sweep comes to on one drawing. */
export interface Recipe {
  /** As `--vary` takes them. */
  readonly vary: readonly string[];
  /** As `--meas` takes them. */
  readonly measurements: readonly string[];
  /** In place of the project's own. */
  readonly mode?: Mode;
  /** Measurements that are worked out from other points too, and a verdict. */
  review?(point: Point, all: readonly Point[]): { more?: Run['measurements']; verdict?: Verdict };
}

type Point = Run & { readonly set: Readonly<Record<string, number | string>> };

interface Drawing {
  readonly compiled: Compiled;
  readonly outputs: readonly Output[];
  /** The end of the run, in whole periods of the mains and of the dimming. */
  readonly span: string;
  readonly stop: number;
}

const LOAD_SHARES = [0.1, 0.25, 0.5, 0.75, 1];
const DUTIES = [0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1];
const MAP = {
  duties: [0.01, 0.03, 0.1, 0.3, 1],
  hertz: [100, 200, 500, 1000, 2000],
  seconds: 0.04,
};
/** Below this share of what it should be, a string is starved and a rail has dropped out. */
const ENOUGH = 0.9;

const NO_MAINS = 'The drawing has no mains source.';
const NO_LOAD = 'The drawing has no load.';
const NO_DIMMING = 'The drawing needs a PWM source and an LED string.';

const plain = (value: number): number => Number(value.toPrecision(6));
const varied = (target: string, values: readonly number[]): string =>
  `${target}=${values.map(plain).join()}`;
const lastOf = (stop: number, seconds: number): string =>
  `from=${plain(Math.max(stop - seconds, 0))} to=${stop}`;

const nameOf = ({ name, kind }: Output): string =>
  `${kind === 'rail' ? 'v' : 'i'}_${name.toLowerCase().replace(/\W/g, '_')}`;

const means = ({ outputs, span }: Drawing): string[] =>
  outputs.map((output) => `${nameOf(output)} avg ${output.signal} ${span}`);

function mainsAxis({ compiled }: Drawing, count: number): string | undefined {
  const [mains] = controlsOf(compiled.netlist, 'mains');
  const source = mains?.component.roles.source;
  return source?.shape === 'mains'
    ? `${mains.target}=${source.lowest}..${source.highest}:${count}`
    : undefined;
}

const loadAxes = ({ compiled }: Drawing, shares = LOAD_SHARES): string[] =>
  controlsOf(compiled.netlist, 'load').map(({ target, value }) =>
    varied(
      target,
      shares.map((share) => share * value),
    ),
  );

/** The reference of the first PWM source, if there are strings to dim. */
const dimmerOf = ({ compiled: { netlist } }: Drawing): string | undefined =>
  stringsOf(netlist).length > 0 ? controlsOf(netlist, 'dimming')[0]?.component.ref : undefined;

function crossRegulation(drawing: Drawing): Recipe | string {
  const [first] = loadAxes(drawing);
  const dimmer = dimmerOf(drawing);
  const other =
    loadAxes(drawing, [0.1, 0.5, 1]).at(1) ?? (dimmer && varied(`${dimmer}.duty`, [0.1, 0.5, 1]));
  if (!first || !other) return 'The drawing needs two loads, or a load and dimmed strings.';
  return { vary: [other, first], measurements: means(drawing) };
}

function efficiency(drawing: Drawing): Recipe | string {
  const { netlist } = drawing.compiled;
  const mains = controlsOf(netlist, 'mains').map(({ component }) => component);
  const takers = [
    ...controlsOf(netlist, 'load').map(({ component }) => component),
    ...stringsOf(netlist),
  ];
  if (mains.length === 0) return NO_MAINS;
  if (takers.length === 0) return NO_LOAD;
  const power = (parts: typeof mains): string => parts.map(({ ref }) => `p(${ref})`).join('+');
  return {
    vary: [mainsAxis(drawing, 3) as string, ...loadAxes(drawing).slice(0, 1)],
    // A loss is a small difference of two powers, which fast mode's 2 % would hide.
    mode: 'switching',
    measurements: [
      'efficiency param power_out/power_in',
      `power_in avg -(${power(mains)}) ${drawing.span}`,
      `power_out avg ${power(takers)} ${drawing.span}`,
    ],
  };
}

/** The point that differs from this one only in that it is not dimmed. */
const undimmed = (point: Point, all: readonly Point[], duty: string): Point | undefined =>
  all.find(({ set }) =>
    Object.entries(set).every(([name, value]) => value === (name === duty ? 1 : point.set[name])),
  );

/** A string's mean current, over what it would be in exact proportion to the duty. */
function linearityOf(
  point: Point,
  full: Point | undefined,
  duty: string,
  string: Output,
): number | null {
  const [now, most] = [point, full].map((each) => each?.measurements[nameOf(string)]);
  return typeof now === 'number' && most ? now / (most * Number(point.set[duty])) : null;
}

function dimming(drawing: Drawing): Recipe | string {
  const dimmer = dimmerOf(drawing);
  const string = drawing.outputs.find(({ kind }) => kind === 'string');
  if (!dimmer || !string) return NO_DIMMING;
  const duty = `${dimmer}.duty`;
  const source = drawing.compiled.netlist.components.find(({ ref }) => ref === dimmer);
  const hertz = Number(source?.values.frequency);
  const span = lastOf(drawing.stop, Math.ceil(MAP.seconds * hertz) / hertz);
  return {
    vary: [varied(duty, DUTIES)],
    measurements: means({ ...drawing, outputs: [string], span }),
    review: (point, all) => ({
      more: { linearity: linearityOf(point, undimmed(point, all, duty), duty, string) },
    }),
  };
}

function dimmingMap(drawing: Drawing): Recipe | string {
  const dimmer = dimmerOf(drawing);
  if (!dimmer) return NO_DIMMING;
  const duty = `${dimmer}.duty`;
  const span = lastOf(drawing.stop, MAP.seconds);
  const strings = drawing.outputs.filter(({ kind }) => kind === 'string');
  const rails = drawing.outputs.filter(({ kind }) => kind === 'rail');
  const lowest = (rail: Output): string => `${nameOf(rail)}_min`;
  return {
    vary: [varied(`${dimmer}.frequency`, MAP.hertz), varied(duty, MAP.duties)],
    measurements: [
      ...means({ ...drawing, outputs: strings, span }),
      ...rails.map((rail) => `${lowest(rail)} min ${rail.signal} ${span}`),
    ],
    review(point, all) {
      const full = undimmed(point, all, duty);
      const shares = strings.map((string) => linearityOf(point, full, duty, string));
      if (!full || point.error !== undefined) return { more: { linearity: null } };
      const linearity = Math.min(...shares.map((share) => share ?? 0));
      const dropped = rails.some((rail) => {
        const [now, usual] = [point, full].map(({ measurements }) => measurements[lowest(rail)]);
        return Number(now) < ENOUGH * (rail.rated ?? Number(usual));
      });
      const verdict = dropped ? 'dropout' : linearity < ENOUGH ? 'starved' : 'safe';
      return { more: { linearity }, verdict };
    },
  };
}

function regulation(drawing: Drawing, axis: string | undefined, lack: string): Recipe | string {
  return axis ? { vary: [axis], measurements: means(drawing) } : lack;
}

export const PRESETS = {
  line: {
    title: 'Line regulation',
    recipe: (drawing: Drawing): Recipe | string =>
      regulation(drawing, mainsAxis(drawing, 6), NO_MAINS),
  },
  load: {
    title: 'Load regulation',
    recipe: (drawing: Drawing): Recipe | string =>
      regulation(drawing, loadAxes(drawing)[0], NO_LOAD),
  },
  cross: { title: 'Cross-regulation', recipe: crossRegulation },
  dimming: { title: 'Dimming linearity', recipe: dimming },
  efficiency: { title: 'Efficiency', recipe: efficiency },
  'dimming-map': { title: 'Map of safe dimming', recipe: dimmingMap },
};

export type Preset = keyof typeof PRESETS;

/** A string is the reason why the sweep does not fit the drawing. */
export function recipeFor(preset: Preset, compiled: Compiled, job: Job): Recipe | string {
  const { stop } = job.options;
  const outputs = outputsOf(compiled).filter(({ regulated }) => regulated);
  const span = lastOf(stop, 4 * windowOf(job.circuit, stop));
  return PRESETS[preset].recipe({ compiled, outputs, span, stop });
}

import {
  BAD_ARGUMENT,
  compile,
  definitionFor,
  parseFault,
  parseSetting,
  printFault,
  printSetting,
  type Setting,
} from '@/lib/netlist';
import { formatValue } from '@/lib/units';
import { run, useEditor } from '@/components/state/editor';
import { compiledOf } from '@/components/state/run/compiled';
import { results, setCursor, viewOf } from '@/components/state/run/store';
import { fractionOf, roundedIn } from '@/components/state/run/time-axis';
import { isPlaying } from '../timeline/playback';

export type List = 'faults' | 'steps';

/**
 * When a new fault or step starts: at the cursor, or halfway through the view if the cursor is at
 * the end of the run, where it would show nothing.
 */
export function injectionTime(): number {
  const { stop } = useEditor.getState().doc.settings;
  const { cursor = stop } = results();
  const view = viewOf(results());
  if (cursor >= stop) return roundedIn(view, 0.5);
  return cursor < view.from || cursor > view.to
    ? cursor
    : roundedIn(view, fractionOf(view, cursor));
}

/** What a step changes, spelt in one way: `I1` and `i1.Current` are both `i1.current`. */
function subjectOf({ target }: Setting): string {
  const name = target.toLowerCase();
  const { components } = compiledOf(useEditor.getState().doc).netlist;
  const whole = components.find(({ ref }) => ref.toLowerCase() === name);
  return whole ? `${name}.${definitionFor(whole).main?.toLowerCase()}` : name;
}

/** Says which other step sets the same value at the same time, so that one would have no effect. */
function clashOf(text: string, replaced?: number): string | undefined {
  const read = parseSetting(text);
  if (!read.ok) return undefined;
  const step = read.value;
  const rival = useEditor.getState().doc.steps.find((written, index) => {
    const other = parseSetting(written);
    if (index === replaced || !other.ok) return false;
    return (other.value.at ?? 0) === (step.at ?? 0) && subjectOf(other.value) === subjectOf(step);
  });
  const time = formatValue(step.at ?? 0, 's', 9);
  return (
    rival &&
    `${step.target} has a step at ${time} already: ${rival}. Remove that one, or choose another time.`
  );
}

/** Says why a fault or a step does not fit the drawing, in place of the entry `replaced` if any. */
function problemWith(list: List, text: string, replaced?: number): string | undefined {
  const overrides = list === 'faults' ? { faults: [text] } : { set: [text] };
  const { diagnostics } = compile(useEditor.getState().doc, overrides);
  const problem = diagnostics.find(({ code }) => code === BAD_ARGUMENT)?.message;
  return problem ?? (list === 'steps' ? clashOf(text, replaced) : undefined);
}

export function inject(list: List, text: string): string | undefined {
  const problem = problemWith(list, text);
  if (problem) return problem;
  run((draft) => void (draft[list].includes(text) || draft[list].push(text)));
  // At the instant of a fault nothing has happened yet, so the cursor goes on with the run.
  if (!isPlaying()) setCursor();
  return undefined;
}

/** Takes a fault or a step as the command line does. One with no time comes at the cursor. */
export function injectTyped(text: string): string | undefined {
  if (text.includes(':') || !text.includes('=')) {
    const fault = parseFault(text);
    return fault.ok
      ? inject('faults', printFault({ from: injectionTime(), ...fault.value }))
      : fault.message;
  }
  const step = parseSetting(text);
  return step.ok
    ? inject('steps', printSetting({ at: injectionTime(), ...step.value }))
    : step.message;
}

export function replace(list: List, index: number, text: string): string | undefined {
  const problem = problemWith(list, text, index);
  if (!problem) run((draft) => void (draft[list][index] = text));
  return problem;
}

export const withdraw = (list: List, index: number): void =>
  run((draft) => void draft[list].splice(index, 1));

import {
  BAD_ARGUMENT,
  compile,
  parseFault,
  parseSetting,
  printFault,
  printSetting,
} from '@/lib/netlist';
import { run, useEditor } from '@/components/state/editor';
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

/** Says why a fault or a step does not fit the drawing. */
function problemWith(list: List, text: string): string | undefined {
  const overrides = list === 'faults' ? { faults: [text] } : { set: [text] };
  const { diagnostics } = compile(useEditor.getState().doc, overrides);
  return diagnostics.find(({ code }) => code === BAD_ARGUMENT)?.message;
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

export function replace(list: List, old: string, text: string): string | undefined {
  const problem = problemWith(list, text);
  const index = useEditor.getState().doc[list].indexOf(old);
  if (!problem && index >= 0) run((draft) => void (draft[list][index] = text));
  return problem;
}

export const withdraw = (list: List, text: string): void =>
  run((draft) => void (draft[list] = draft[list].filter((other) => other !== text)));

import { useMemo } from 'react';
import { parseFault, parseSetting } from '@/lib/netlist';
import type { EventKind } from '@/lib/parts/kit/events';
import type { RunEvent } from '@/lib/solver';
import { useEditor } from '@/components/state/editor';
import { useResults } from '@/components/state/run/store';
import { useVisitedFault } from '@/components/state/run/visit';

/** An event, or the start or end of a fault or a step, on the time axis. */
export interface Mark {
  readonly time: number;
  /** Where a fault ends; Infinity if it stays. */
  readonly until?: number;
  readonly text: string;
  /** A colour token. */
  readonly colour: string;
}

const HARMLESS_COLOURS: Partial<Record<string, string>> = {
  'power-on': 'good',
  recovered: 'good',
  standby: 'muted',
} satisfies Partial<Record<EventKind, string>>;

export const colourOfEvent = ({ kind }: RunEvent): string => HARMLESS_COLOURS[kind] ?? 'warn';

/** A chip that hiccups for a whole run would paint over the curves. */
const MOST_EVENTS = 200;

export function useMarks(): Mark[] {
  const events = useResults((state) => state.run?.events);
  const own = useEditor((state) => state.doc.faults);
  const visited = useVisitedFault();
  const steps = useEditor((state) => state.doc.steps);
  return useMemo(
    () => [
      ...(visited ? [...own, visited] : own).flatMap((text) => {
        const fault = parseFault(text);
        if (!fault.ok) return [];
        return {
          time: fault.value.from ?? 0,
          until: fault.value.to ?? Infinity,
          text,
          colour: 'danger',
        };
      }),
      ...steps.flatMap((text) => {
        const step = parseSetting(text);
        return step.ok ? { time: step.value.at ?? 0, text, colour: 'trace-7' } : [];
      }),
      ...(events ?? []).slice(0, MOST_EVENTS).map((event) => ({
        time: event.time,
        text: `${event.part}: ${event.message}`,
        colour: colourOfEvent(event),
      })),
    ],
    [events, own, visited, steps],
  );
}

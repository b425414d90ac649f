import type { ReactNode } from 'react';
import type { RunEvent } from '@/lib/solver';
import { formatValue } from '@/lib/units';
import { setHighlight, useEditor } from '@/components/state/editor';
import { goTo, results, useResults } from '@/components/state/run/store';
import { spotOf, targetNamed } from '@/components/state/targets';
import { Count, Empty, LIST_ROW, NotListed } from '@/components/ui/panel-parts';
import { colourOfEvent } from '../timeline/marks';
import { pause } from '../timeline/playback';

/** The list is cut short, because a chip in hiccup mode can report events without end. */
const MOST_ROWS = 500;

/** The drawing should show what the event did, and at its very instant that has yet to happen. */
const justAfter = ({ time }: RunEvent): number => time + 1e-9;

function visit(event: RunEvent): void {
  const { doc } = useEditor.getState();
  const spots = [event.part, ...event.pins.map((pin) => `${event.part}.${pin}`)]
    .flatMap((name) => targetNamed(doc, name) ?? [])
    .map(spotOf);
  const pins = spots.flatMap((spot) => spot.pins ?? []);
  pause();
  goTo(justAfter(event));
  setHighlight(pins.length > 0 ? { pins } : spots[0]);
}

/** Goes to the next event after the cursor, or the last before it. */
export function visitNeighbour(way: 1 | -1): void {
  const { run, cursor = Infinity } = results();
  const event =
    way > 0
      ? run?.events.find((other) => justAfter(other) > cursor)
      : run?.events.findLast((other) => justAfter(other) < cursor);
  if (event) visit(event);
}

function EventRow({ event }: { event: RunEvent }): ReactNode {
  const current = useResults(({ cursor }) => cursor === justAfter(event));
  return (
    <li>
      <button
        type="button"
        aria-current={current}
        className={LIST_ROW}
        onClick={() => visit(event)}
      >
        <span className="w-17 shrink-0 text-right tabular-nums">
          {formatValue(event.time, 's', 4)}
        </span>
        <span
          className="w-28 shrink-0 text-xs font-semibold"
          style={{ color: `var(--${colourOfEvent(event)})` }}
        >
          {event.kind}
        </span>
        <span>
          <b className="font-semibold">{event.part}:</b> {event.message}
        </span>
      </button>
    </li>
  );
}

const useEvents = (): readonly RunEvent[] =>
  useResults(({ run, stale }) => (stale ? undefined : run?.events)) ?? [];

export function EventsPanel(): ReactNode {
  const events = useEvents();
  if (events.length === 0) {
    return (
      <Empty>When a chip starts, protects itself or recovers, it says here when and why.</Empty>
    );
  }
  return (
    <>
      <ol aria-label="Events">
        {events.slice(0, MOST_ROWS).map((event, index) => (
          <EventRow key={index} event={event} />
        ))}
      </ol>
      <NotListed shown={MOST_ROWS} total={events.length} />
    </>
  );
}

export function EventsBadge(): ReactNode {
  const events = useEvents();
  const tripped = events.some((event) => colourOfEvent(event) === 'warn');
  return <Count count={events.length} tone={tripped ? 'warn' : 'plain'} />;
}

import {
  useEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';
import { formatValue } from '@/lib/units';
import type { Span } from '@/lib/worker/curve';
import { cursorTime } from '@/lib/worker/results';
import { results, setCursor, setView, useResults, viewOf } from '@/components/state/run/store';
import {
  clamp,
  formatTime,
  fractionOf,
  lengthOf,
  roundedIn,
  shifted,
  timeAt,
  zoomed,
} from '@/components/state/run/time-axis';
import { useMarks } from '../timeline/marks';
import { zoomScope } from './actions';
import { LEFT_MARGIN, RIGHT_MARGIN, TIME_AXIS_HEIGHT } from './plot';
import { useScope } from './store';

/** Pixels that the pointer must move for a click to become a drag. */
const DRAG = 4;
const ZOOM_PER_PIXEL = 0.004;
const KEY_STEP = 0.005;

const setSecond = (second: number): void => useScope.setState({ second });
const pan = (fraction: number): void => {
  const view = viewOf(results());
  setView(shifted(view, fraction * lengthOf(view)));
};

function fractionAt(area: Element, { clientX }: { clientX: number }): number {
  const { left, width } = area.getBoundingClientRect();
  return clamp((clientX - left) / width, 0, 1);
}

function onWheel(this: HTMLElement, event: WheelEvent): void {
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33;
  const [sideways, down] = [event.deltaX * pixels, event.deltaY * pixels];
  if (event.shiftKey || Math.abs(sideways) > Math.abs(down)) {
    return pan((sideways || down) / this.clientWidth);
  }
  const view = viewOf(results());
  // A pinch comes as small turns of the wheel with Ctrl.
  const factor = Math.exp(clamp(down * (event.ctrlKey ? 3 : 1), -250, 250) * ZOOM_PER_PIXEL);
  setView(zoomed(view, factor, timeAt(view, fractionAt(this, event))));
}

function onKeyDown(event: KeyboardEvent): void {
  const { key, shiftKey, altKey } = event;
  const way = { ArrowLeft: -1, ArrowRight: 1 }[key];
  const view = viewOf(results());
  const moved = (time: number): number =>
    roundedIn(view, fractionOf(view, time) + (way ?? 0) * KEY_STEP);
  if (way && altKey) pan(way / 4);
  else if (way && shiftKey) setSecond(moved(useScope.getState().second ?? cursorTime(results())));
  else if (way) setCursor(moved(cursorTime(results())));
  else if (['+', '=', 'ArrowUp'].includes(key)) zoomScope(1 / 2);
  else if (['-', 'ArrowDown'].includes(key)) zoomScope(2);
  else if (key === 'Home') setView();
  else return;
  event.preventDefault();
}

interface CursorProps {
  name: string;
  time: number;
  view: Span;
  colour: string;
  onMove(time: number): void;
}

function Cursor({ name, time, view, colour, onMove }: CursorProps): ReactNode {
  const fraction = fractionOf(view, time);
  const drag = (event: PointerEvent): void => {
    const { currentTarget: handle, pointerId } = event;
    if (event.type === 'pointerdown') handle.setPointerCapture(pointerId);
    if (!handle.hasPointerCapture(pointerId)) return;
    event.stopPropagation();
    onMove(roundedIn(view, fractionAt(handle.parentElement as Element, event)));
  };
  if (fraction < 0 || fraction > 1) return null;
  return (
    <div
      data-testid={`cursor-${name}`}
      className="absolute inset-y-0 flex w-2.5 -translate-x-1/2 cursor-ew-resize justify-center"
      style={{ left: `${100 * fraction}%` }}
      onPointerDown={drag}
      onPointerMove={drag}
    >
      <span className={`w-px ${colour}`} />
      <span
        className={`absolute top-0 w-3.5 rounded-b-sm text-center text-[10px]/3.5 font-semibold text-panel ${colour}`}
      >
        {name}
      </span>
    </div>
  );
}

function Flags({ view }: { view: Span }): ReactNode {
  return useMarks()
    .filter(({ time }) => time >= view.from && time <= view.to)
    .map(({ time, text, colour }, index) => (
      <span
        key={index}
        title={`${formatTime(time, view)}, ${text}`}
        className="absolute top-0 h-2 w-2.5 -translate-x-1/2 cursor-pointer [clip-path:polygon(0_0,100%_0,50%_100%)]"
        style={{ left: `${100 * fractionOf(view, time)}%`, background: `var(--${colour})` }}
        onPointerDown={(event) => (event.stopPropagation(), setCursor(time))}
      />
    ));
}

function CursorPair({ view }: { view: Span }): ReactNode {
  const first = useResults(cursorTime);
  const second = useScope((state) => state.second);
  const apart = Math.abs((second ?? first) - first);
  return (
    <>
      <Cursor name="A" time={first} view={view} colour="bg-accent" onMove={setCursor} />
      {second !== undefined && (
        <>
          <Cursor name="B" time={second} view={view} colour="bg-ink" onMove={setSecond} />
          <span
            data-testid="cursor-difference"
            className="pointer-events-none absolute right-2 bottom-1.5 rounded-sm border bg-raised px-1.5 text-xs tabular-nums"
          >
            Δt {formatValue(second - first, 's', 4)}
            {apart > 0 && ` · ${formatValue(1 / apart, 'Hz', 4)}`}
          </span>
        </>
      )}
    </>
  );
}

interface Drag {
  readonly start: number;
  readonly now: number;
  /** The view when a pan began. */
  readonly panning?: Span;
}

/**
 * The handlers by which a double click shows the whole run. Its first click cannot be told from a
 * single one and moves a cursor, so both cursors are put back.
 */
function useDoubleClick() {
  const atPress = useRef<() => void>(undefined);
  const atFirstPress = useRef<() => void>(undefined);
  return {
    onPointerDownCapture(): void {
      const [{ cursor }, { second }] = [results(), useScope.getState()];
      atPress.current = () => (setCursor(cursor), useScope.setState({ second }));
    },
    // Only mouse events count clicks, and they come after a pointer event has moved the cursor.
    onMouseDown({ detail }: MouseEvent): void {
      if (detail === 1) atFirstPress.current = atPress.current;
    },
    onDoubleClick(): void {
      atFirstPress.current?.();
      setView();
    },
  };
}

/** Lies over the panes, and takes the pointer and the keys for all of them. */
export function Cursors(): ReactNode {
  const area = useRef<HTMLDivElement>(null);
  const view = useResults(viewOf);
  const [drag, setDrag] = useState<Drag>();
  const doubleClick = useDoubleClick();
  useEffect(() => {
    const element = area.current as HTMLElement;
    // React's own wheel listener is passive, and could not keep the page from zooming.
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, []);

  const begin = (event: PointerEvent): void => {
    const start = fractionAt(event.currentTarget, event);
    event.currentTarget.setPointerCapture(event.pointerId);
    setDrag({ start, now: start, panning: event.button === 0 ? undefined : view });
  };
  const move = (event: PointerEvent): void => {
    if (!drag) return;
    const now = fractionAt(event.currentTarget, event);
    if (drag.panning) setView(shifted(drag.panning, (drag.start - now) * lengthOf(drag.panning)));
    else setDrag({ ...drag, now });
  };
  const end = (event: PointerEvent): void => {
    setDrag(undefined);
    if (!drag || drag.panning) return;
    const [left, right] = [drag.start, fractionAt(event.currentTarget, event)].sort(
      (a, b) => a - b,
    );
    if ((right - left) * event.currentTarget.clientWidth > DRAG) {
      setView({ from: roundedIn(view, left), to: roundedIn(view, right) });
    } else (event.shiftKey ? setSecond : setCursor)(roundedIn(view, left));
  };

  return (
    <div
      ref={area}
      role="application"
      tabIndex={0}
      data-testid="scope-plot"
      aria-label={`Curves from ${formatTime(view.from, view)} to ${formatTime(view.to, view)}`}
      aria-description="Left and right move cursor A, with Shift cursor B, with Alt the view. Up and down zoom. Home shows the whole run."
      className="absolute top-0 cursor-crosshair touch-none select-none"
      style={{ left: LEFT_MARGIN, right: RIGHT_MARGIN, bottom: TIME_AXIS_HEIGHT }}
      onPointerDown={begin}
      onPointerMove={move}
      onPointerUp={end}
      onPointerCancel={() => setDrag(undefined)}
      {...doubleClick}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={onKeyDown}
    >
      {drag && drag.start !== drag.now && (
        <span
          className="absolute inset-y-0 border-x border-accent bg-accent/15"
          style={{
            left: `${100 * Math.min(drag.start, drag.now)}%`,
            width: `${100 * Math.abs(drag.now - drag.start)}%`,
          }}
        />
      )}
      <Flags view={view} />
      <CursorPair view={view} />
    </div>
  );
}

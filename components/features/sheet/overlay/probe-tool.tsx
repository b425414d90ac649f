import { useEffect, useRef, useState, type ReactNode } from 'react';
import { definitionOf } from '@/lib/parts/catalogue';
import type { Position } from '@/lib/schematic/document';
import { distance } from '@/lib/schematic/plane';
import { useEditor } from '@/components/state/editor';
import { isProbed, toggleProbe, voltageOf } from '@/components/state/run/probes';
import { results } from '@/components/state/run/store';
import { netOfTarget, targetsAt, type Target } from '@/components/state/targets';
import { toSheet } from '@/components/state/viewport';
import { pointerOrMiddle } from '../gestures/gesture';
import { hitAt } from '../gestures/pointer';

function targetUnder(point: Position): Target | undefined {
  const { doc } = useEditor.getState();
  const away = (target: Target): number =>
    target.kind === 'net' ? 0 : distance(target.component.middle, point);
  return targetsAt(doc, hitAt(point)).sort((a, b) => away(a) - away(b))[0];
}

/** What letting go over `target` would probe, if the button went down on `start`. */
function signalFor(
  start: Target | undefined,
  target: Target | undefined,
  alt: boolean,
): string | undefined {
  const { doc } = useEditor.getState();
  if (!target) return undefined;
  const [from, to] = [start && netOfTarget(doc, start), netOfTarget(doc, target)];
  if (from && to && from !== to) return voltageOf(from.name, to.name);
  if (start && start.name !== target.name) return undefined;
  if (target.kind === 'net') return voltageOf(target.name);
  const { ref, pins } = target.component;
  if (alt) return `p(${ref})`;
  if (
    target.kind === 'pin' ||
    pins.size === 2 ||
    definitionOf(doc.catalogue, doc.parts[target.id].type)?.path
  ) {
    return `i(${target.name})`;
  }
  return results().sample?.values.has(`tj(${ref})`) ? `tj(${ref})` : `p(${ref})`;
}

/** The arrow keys move the sheet's own cursor. */
function probeOnEnter({ key, altKey }: KeyboardEvent): void {
  const signal = key === 'Enter' && signalFor(undefined, targetUnder(pointerOrMiddle()), altKey);
  if (signal) toggleProbe(signal);
}

interface Pointing {
  /** Pixels in the sheet's element. */
  readonly at: Position;
  readonly from?: Position;
  readonly signal?: string;
}

function Probing(): ReactNode {
  const layer = useRef<HTMLDivElement>(null);
  const [pointing, setPointing] = useState<Pointing>();
  useEffect(() => {
    const sheet = layer.current?.closest<HTMLElement>('[data-testid=sheet]');
    if (!sheet) return;
    let pressed: { target?: Target; at: Position } | undefined;
    const follow = (event: PointerEvent): void => {
      const { left, top } = sheet.getBoundingClientRect();
      const at = { x: event.clientX - left, y: event.clientY - top };
      const target = targetUnder(toSheet(event));
      if (event.type === 'pointerdown' && event.button === 0) pressed = target && { target, at };
      const signal = signalFor(pressed?.target, target, event.altKey);
      if (event.type === 'pointerup') {
        if (pressed && signal) toggleProbe(signal);
        pressed = undefined;
      }
      setPointing({ at, from: pressed?.at, signal });
    };
    const leave = (): void => {
      pressed = undefined;
      setPointing(undefined);
    };
    const listening = new AbortController();
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const) {
      sheet.addEventListener(type, follow, { signal: listening.signal });
    }
    sheet.addEventListener('keydown', probeOnEnter, { signal: listening.signal });
    sheet.addEventListener('pointerleave', leave, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  const { at, from, signal } = pointing ?? {};
  return (
    <div ref={layer} className="pointer-events-none absolute inset-0 z-5">
      {at && from && (
        <svg className="absolute size-full" aria-hidden>
          <path
            d={`M${from.x} ${from.y}L${at.x} ${at.y}`}
            className="stroke-accent"
            strokeWidth={1.5}
            strokeDasharray="4 3"
          />
          <circle cx={from.x} cy={from.y} r={4} className="fill-accent" />
        </svg>
      )}
      {at && signal && (
        <span
          className="absolute rounded-md bg-ink px-1.5 text-xs/5 font-medium whitespace-nowrap text-panel shadow-md"
          style={{ left: at.x + 12, top: at.y + 12 }}
        >
          {isProbed(signal) ? `Remove ${signal}` : signal}
        </span>
      )}
    </div>
  );
}

/** With the probe tool, a click on the drawing puts a signal on the scope. */
export function ProbeTool(): ReactNode {
  return useEditor((state) => state.tool === 'probe') && <Probing />;
}

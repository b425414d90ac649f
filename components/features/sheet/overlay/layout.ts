import { parseFault, type Fault } from '@/lib/netlist';
import { cached } from '@/lib/schematic/cached';
import type { Position, Schematic } from '@/lib/schematic/document';
import { wirePoints } from '@/lib/schematic/geometry';
import { boxAround, centreOf, distance, segmentsOf } from '@/lib/schematic/plane';
import { netsOf } from '@/components/state/editor';
import { targetNamed, type Target } from '@/components/state/targets';
import { planFlow, type FlowPlan } from './flow';
import { readingsOf, type Reading } from './readings';

/** All that the overlay knows of a drawing, before any result. */
export interface Layout {
  readonly doc: Schematic;
  readonly readings: readonly Reading[];
  readonly flow: FlowPlan;
  readonly faults: readonly { readonly fault: Fault; readonly at: Position }[];
  /** The signals that the worker must sample for it. */
  readonly signals: readonly string[];
}

function placeOf(doc: Schematic, target: Target): Position | undefined {
  if (target.kind === 'part') return target.component.middle;
  if (target.kind === 'pin') return target.pin;
  const [longest] = target.net.wires
    .flatMap((id) => segmentsOf(wirePoints(doc, doc.wires[id])))
    .sort((a, b) => distance(...b) - distance(...a));
  return longest && centreOf(boxAround(longest));
}

export const layoutOf = cached((doc: Schematic): Layout => {
  const readings = readingsOf(doc);
  const flow = planFlow(doc, netsOf(doc).all);
  const faults = doc.faults.flatMap((text) => {
    const fault = parseFault(text);
    if (!fault.ok) return [];
    const target = targetNamed(doc, fault.value.target);
    const at = target && placeOf(doc, target);
    return at ? { fault: fault.value, at } : [];
  });
  const signals = [...readings.map(({ signal }) => signal), ...flow.flatMap((end) => end.signals)];
  return { doc, readings, flow, faults, signals: signals.sort() };
});

import type { Schematic } from '@/lib/schematic/document';
import { endKey } from '@/lib/schematic/geometry';
import { netNameOf, type Net } from '@/lib/schematic/nets';
import { pinNames } from '@/components/state/targets';

/** One end of a net's tree. All that its pins and the ends beyond it draw comes through its wire. */
interface Branch {
  /** The currents into the pins at this end. */
  readonly signals: readonly string[];
  /** The index of the end that feeds it; -1 at the root. */
  readonly parent: number;
  readonly wire?: string;
  /** True if the wire is drawn from the parent to this end. */
  readonly outwards: boolean;
}

/** The trees of all nets, in which parents come before their children. */
export type FlowPlan = readonly Branch[];

interface Link {
  readonly to: string;
  readonly wire?: string;
  readonly outwards: boolean;
}

function linksOf(doc: Schematic, net: Net): Map<string, Link[]> {
  const links = new Map<string, Link[]>();
  const link = (from: string, to: string, wire?: string): void => {
    links.set(from, [...(links.get(from) ?? []), { to, wire, outwards: true }]);
    links.set(to, [...(links.get(to) ?? []), { to: from, wire, outwards: false }]);
  };
  for (const marker of net.markers) {
    link(
      `label:${netNameOf(doc.catalogue, doc.parts[marker.part])?.toLowerCase()}`,
      endKey(marker),
    );
  }
  for (const id of net.wires) link(endKey(doc.wires[id].from), endKey(doc.wires[id].to), id);
  return links;
}

/** Ideal wires in a loop share their current in no defined way; here one of them carries none. */
export function planFlow(doc: Schematic, nets: readonly Net[]): FlowPlan {
  const plan: Branch[] = [];
  for (const net of nets) {
    const links = linksOf(doc, net);
    const pins = new Map(net.pins.map((end) => [endKey(end), end]));
    const queue = [...links.keys()].slice(0, 1).map((to) => ({ to, outwards: true, parent: -1 }));
    const seen = new Set(queue.map(({ to }) => to));
    for (const { to, ...branch } of queue) {
      const end = pins.get(to);
      const names = end ? pinNames(doc.catalogue, doc.parts[end.part], end.pin) : [];
      const parent = plan.push({ ...branch, signals: names.map((name) => `i(${name})`) }) - 1;
      for (const next of links.get(to) ?? []) {
        if (!seen.has(next.to)) queue.push({ ...next, parent });
        seen.add(next.to);
      }
    }
  }
  return plan;
}

/** Each wire's current, positive from its `from` end to its `to` end. */
export function wireCurrents(
  plan: FlowPlan,
  values: ReadonlyMap<string, number>,
): Map<string, number> {
  const drawn = new Float64Array(plan.length);
  const currents = new Map<string, number>();
  for (let i = plan.length - 1; i >= 0; i--) {
    const { signals, parent, wire, outwards } = plan[i];
    for (const signal of signals) drawn[i] += values.get(signal) ?? 0;
    if (parent >= 0) drawn[parent] += drawn[i];
    if (wire !== undefined) currents.set(wire, outwards ? drawn[i] : -drawn[i]);
  }
  return currents;
}

import type { Component, Netlist } from '../core/netlist';
import { legsOf, type Leg, type LegKind } from './legs';

/** A capacitor this large holds up a rail. */
export const RESERVOIR_FARADS = 1e-6;
/** A search gives up after this many legs, so that a huge drawing is still checked on every edit. */
const MOST_LEGS = 3000;
/** All the searches of a drawing together look at no more legs and parts than this. */
const MOST_WORK = 200_000;

export type Has = (...kinds: LegKind[]) => boolean;

export interface Search {
  readonly from: string;
  readonly to: string;
  passes(leg: Leg): boolean;
  /** Says whether a path will do, from the kinds of leg that it has. */
  suffices(has: Has): boolean;
}

/** A search that gave up proves nothing, so it is told apart from one that found no path. */
export type Found = readonly Leg[] | 'none' | 'too-far';

interface Visit {
  readonly net: string;
  /** A bit for each kind of leg on the way. */
  readonly kinds: number;
  readonly way?: { readonly leg: Leg; readonly before: Visit };
}

/** A search tells paths apart by these alone. Each more could double its work. */
const TOLD_APART: readonly LegKind[] = [
  'inductor',
  'winding',
  'rectifier',
  'body',
  'channel',
  'push',
  'sink',
  'alternating',
  'unknown',
];

const bitOf = (kind: LegKind): number => (1 << (TOLD_APART.indexOf(kind) + 1)) >> 1;

const hasBeenAt = (visit: Visit | undefined, net: string): boolean =>
  visit !== undefined && (visit.net === net || hasBeenAt(visit.way?.before, net));

const legsTo = ({ way }: Visit): Leg[] => (way ? [...legsTo(way.before), way.leg] : []);

function file<T>(lists: Map<string, T[]>, key: string, item: T): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** The ways that a direct current can take through a drawing. */
export class Paths {
  readonly parts: readonly Component[];
  readonly grounds: readonly string[];
  /** The references of the parts that have been found at fault so far. */
  readonly blamed = new Set<string>();
  private work = 0;
  private readonly partsByNet = new Map<string, Component[]>();
  private readonly leaving = new Map<string, Leg[]>();
  private readonly entering = new Map<string, Leg[]>();

  /** `stepped` holds the references of the parts whose values change during the run. */
  constructor(
    { components, ground, primaryGround }: Netlist,
    readonly stepped: ReadonlySet<string>,
  ) {
    this.parts = components.filter(({ fitted }) => fitted);
    this.grounds = [ground, primaryGround].flatMap((net) => net ?? []);
    const pairOf = ({ nets }: Component): string => JSON.stringify(Object.values(nets).sort());
    const reservoirs = new Set(
      this.parts
        .filter(({ roles }) => (roles.capacitor?.farads ?? 0) >= RESERVOIR_FARADS)
        .map(pairOf),
    );
    for (const part of this.parts) {
      for (const net of new Set(Object.values(part.nets))) file(this.partsByNet, net, part);
      const isLoad = part.roles.resistor !== undefined && reservoirs.has(pairOf(part));
      for (const leg of legsOf(part, { stepped: stepped.has(part.ref), isLoad })) {
        file(this.leaving, leg.from, leg);
        file(this.entering, leg.to, leg);
      }
    }
  }

  /** A part that is known to be reversed makes its neighbours look so, and is no evidence against them. */
  isTrusted({ part }: Pick<Leg, 'part'>): boolean {
    return !this.blamed.has(part.ref);
  }

  /** True once the drawing has proved too large to look at every part. */
  get isSpent(): boolean {
    return this.work > MOST_WORK;
  }

  /** What is found for each part, for as long as there is work to spare. */
  forEachPart<T>(look: (part: Component) => T | readonly T[]): T[] {
    return this.parts.flatMap((part) => (this.isSpent ? [] : look(part)));
  }

  private counted<T>(items: readonly T[] = []): readonly T[] {
    this.work += items.length;
    return items;
  }

  on(net: string): readonly Component[] {
    return this.counted(this.partsByNet.get(net));
  }

  legsFrom(net: string): readonly Leg[] {
    return this.counted(this.leaving.get(net));
  }

  legsInto(net: string): readonly Leg[] {
    return this.counted(this.entering.get(net));
  }

  /** The capacitors on a net, each with the net at its other end. */
  capacitorsOn(net: string): { part: Component; farads: number; farNet: string }[] {
    return this.on(net).flatMap((part) => {
      const { capacitor } = part.roles;
      const farNet = capacitor?.ends.map((pin) => part.nets[pin]).find((end) => end !== net);
      return capacitor && farNet !== undefined ? { part, farads: capacitor.farads, farNet } : [];
    });
  }

  /** A path of the fewest legs that comes to no net twice. */
  find({ from, to, passes, suffices }: Search): Found {
    // One end is often a ground, from which a search would spread over the whole drawing.
    const isBackward = (this.entering.get(to)?.length ?? 0) < (this.leaving.get(from)?.length ?? 0);
    const [start, end] = isBackward ? [to, from] : [from, to];
    const queue: Visit[] = [{ net: start, kinds: 0 }];
    const seen = new Set<string>();
    let tried = 0;
    for (const visit of queue) {
      for (const leg of isBackward ? this.legsInto(visit.net) : this.legsFrom(visit.net)) {
        if (++tried > MOST_LEGS) return 'too-far';
        const net = isBackward ? leg.from : leg.to;
        if (!passes(leg) || hasBeenAt(visit, net)) continue;
        const kinds = visit.kinds | bitOf(leg.kind);
        const next = { net, kinds, way: { leg, before: visit } };
        if (net === end) {
          const has: Has = (...some) => some.some((kind) => kinds & bitOf(kind));
          if (suffices(has)) return isBackward ? legsTo(next).reverse() : legsTo(next);
          continue;
        }
        const key = `${kinds} ${net}`;
        if (!seen.has(key)) queue.push(next);
        seen.add(key);
      }
    }
    return 'none';
  }

  /** As `find`, for a caller that acts only on a path. */
  path(search: Search): readonly Leg[] | undefined {
    const found = this.find(search);
    return typeof found === 'string' ? undefined : found;
  }
}

export const isOneOf =
  (...kinds: LegKind[]) =>
  ({ kind }: Leg): boolean =>
    kinds.includes(kind);

export const refsOf = (legs: readonly Leg[]): string[] => [
  ...new Set(legs.map(({ part }) => part.ref)),
];

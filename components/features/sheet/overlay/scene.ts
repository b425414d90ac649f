import type { Box } from '@/lib/parts/kit/symbol';
import type { Schematic } from '@/lib/schematic/document';
import { wireLine } from '@/lib/schematic/geometry';
import { overlap } from '@/lib/schematic/plane';
import type { Sample } from '@/lib/worker/protocol';
import { colourOf } from '@/components/state/run/probes';
import type { ThemeColours } from '@/components/ui/theme-colours';
import { wireCurrents } from './flow';
import type { Layer } from './layers';
import type { Layout } from './layout';
import {
  FLOW_LEVELS,
  flowLevel,
  labelOf,
  labelWidth,
  paintFault,
  paintFlow,
  paintGlow,
  paintLabels,
  type Label,
} from './paint';
import { placeTags, TAG_TEXT, type Tag } from './placement';
import { shownFor, type Reading } from './readings';

const READABLE_PIXELS = 8.5;
/** Zoomed out beyond this scale, tags would be larger than their parts, so none is drawn. */
const LARGEST_SCALE = 3.2;
/**
 * Zoomed out beyond this scale, small bias currents are hidden, to leave room for the main ones.
 */
const OVERVIEW_SCALE = 1.2;

/** Tags grow as the drawing shrinks, so that they stay readable; in steps, so that they seldom move. */
export const tagScale = (zoom: number): number =>
  1.12 ** Math.max(0, Math.ceil(Math.log(READABLE_PIXELS / (TAG_TEXT * zoom)) / Math.log(1.12)));

interface SceneInput {
  readonly layout: Layout;
  readonly scale: number;
  readonly layers: Readonly<Record<Layer, boolean>>;
  readonly sample?: Sample;
  /** What is on screen. While parts are dragged it is ahead of the layout. */
  readonly shown: Schematic;
}

/** Keeps what is painted from one frame to the next, and works out only what has changed. */
export class Scene {
  private input?: SceneInput;
  private tags: readonly Tag[] = [];
  private labels: readonly Label[] = [];
  private flow: readonly Path2D[] = [];
  /** Each chip's widest state so far, so that its tag does not push others about as it changes. */
  private readonly stateWidths = new Map<string, number>();

  get moving(): boolean {
    return this.flow.length > 0;
  }

  update(input: SceneInput): void {
    const before = this.input;
    this.input = input;
    const { layout, scale, layers, sample, shown } = input;
    const outgrown = this.widenStates(input);
    if (
      outgrown ||
      layout !== before?.layout ||
      scale !== before.scale ||
      layers !== before.layers
    ) {
      const wanted = layout.readings.filter(({ kind }) => layers[kind] && scale <= LARGEST_SCALE);
      this.tags = placeTags(layout.doc, wanted, scale, this.stateWidths);
    }
    const traces = new Map(
      shown.probes.map((probe) => [probe.toLowerCase(), colourOf(probe, shown.probes)]),
    );
    const least = scale > OVERVIEW_SCALE ? 1e-3 : 1e-6;
    this.labels = this.tags.flatMap((tag) => {
      const { reading } = tag;
      const value = sample && this.inPlace(reading) && shownFor(reading, sample);
      const trace = reading.kind === 'state' ? undefined : traces.get(reading.probe.toLowerCase());
      const slight =
        reading.kind === 'current' && Math.abs(sample?.values.get(reading.signal) ?? 0) < least;
      if (!value || (slight && !reading.fullGlow && !trace)) return [];
      return labelOf(tag, value, trace);
    });
    this.flow = sample && layers.flow ? this.flowPaths(input, sample) : [];
  }

  private widenStates({ layout, sample }: SceneInput): boolean {
    let widened = false;
    for (const reading of layout.readings) {
      const text = sample && reading.kind === 'state' && shownFor(reading, sample)?.text;
      if (!text || labelWidth(text) <= (this.stateWidths.get(reading.name) ?? 0)) continue;
      this.stateWidths.set(reading.name, labelWidth(text) + 4);
      widened = true;
    }
    return widened;
  }

  /** False for a reading whose part or wires have been moved from under it. */
  private inPlace({ parts, wires }: Reading): boolean {
    const { layout, shown } = this.input as SceneInput;
    return (
      shown === layout.doc ||
      (parts.every((id) => shown.parts[id] === layout.doc.parts[id]) &&
        wires.every((id) => shown.wires[id] === layout.doc.wires[id]))
    );
  }

  private flowPaths({ layout, shown }: SceneInput, sample: Sample): Path2D[] {
    const paths = Array.from({ length: FLOW_LEVELS }, () => new Path2D());
    let any = false;
    for (const [id, amps] of wireCurrents(layout.flow, sample.values)) {
      const path = paths[flowLevel(amps)];
      if (!path || !Object.hasOwn(shown.wires, id)) continue;
      const { points } = wireLine(shown, shown.wires[id]);
      (amps > 0 ? points : points.toReversed()).forEach(({ x, y }, i) =>
        i === 0 ? path.moveTo(x, y) : path.lineTo(x, y),
      );
      any = true;
    }
    return any ? paths : [];
  }

  /** In sheet units; `visible` is the part of the sheet that is on screen. */
  paint(
    context: CanvasRenderingContext2D,
    visible: Box,
    seconds: number,
    theme: ThemeColours,
  ): void {
    if (!this.input) return;
    const { layout, scale, sample, shown } = this.input;
    paintFlow(context, this.flow, seconds, theme);
    for (const { fullGlow, signal, parts, anchors } of layout.readings) {
      if (!fullGlow || !overlap(anchors[0], visible) || !Object.hasOwn(shown.parts, parts[0]))
        continue;
      paintGlow(
        context,
        shown.catalogue,
        shown.parts[parts[0]],
        (sample?.values.get(signal) ?? 0) / fullGlow,
        theme,
      );
    }
    paintLabels(
      context,
      this.labels.filter(({ box }) => overlap(box, visible)),
      theme,
    );
    if (shown.parts !== layout.doc.parts) return;
    for (const { fault, at } of layout.faults) {
      const { kind, from = 0, to = Infinity } = fault;
      const active = !sample || (sample.time >= from && sample.time < to);
      paintFault(
        context,
        { at, open: kind === 'open', active },
        Math.min(scale, LARGEST_SCALE),
        theme,
      );
    }
  }
}

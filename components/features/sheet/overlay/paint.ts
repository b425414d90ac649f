import type { Catalogue } from '@/lib/parts/catalogue';
import type { Box } from '@/lib/parts/kit/symbol';
import { cachedForPart } from '@/lib/schematic/cached';
import type { Part, Position } from '@/lib/schematic/document';
import { figuresOf } from '@/lib/schematic/drawing';
import { bodyOf } from '@/lib/schematic/geometry';
import { centreOf } from '@/lib/schematic/plane';
import { textWidth } from '@/lib/schematic/text';
import type { ThemeColours } from '@/components/ui/theme-colours';
import { TAG_TEXT, type Tag } from './placement';
import type { Shown } from './readings';

type Context = CanvasRenderingContext2D;

const DOT_SPACING = 14;
/** Sheet units a second, for each tenfold of current above the least that is shown. */
const SPEED_STEP = 9;
const LEAST_FLOW = 1e-4;
export const FLOW_LEVELS = 10;

/** Half-decades of current: 0 for the least that is shown, and below 0 for less. */
export const flowLevel = (amps: number): number =>
  Math.min(Math.floor(2 * Math.log10(Math.abs(amps) / LEAST_FLOW)), FLOW_LEVELS - 1);

/** `paths` holds the wires of each level, each drawn in the direction of its current. */
export function paintFlow(
  context: Context,
  paths: readonly Path2D[],
  seconds: number,
  theme: ThemeColours,
): void {
  context.save();
  context.strokeStyle = theme('trace-2');
  context.lineCap = 'round';
  context.setLineDash([0, DOT_SPACING]);
  paths.forEach((path, level) => {
    context.lineWidth = 2.4 + level * 0.2;
    context.globalAlpha = Math.min(1, 0.55 + level * 0.1);
    context.lineDashOffset = -((seconds * SPEED_STEP * (1 + level / 2)) % DOT_SPACING);
    context.stroke(path);
  });
  context.restore();
}

const glowPathOf = cachedForPart(
  (catalogue: Catalogue, part: Part) =>
    new Path2D(figuresOf(catalogue, part).find(({ fill }) => fill === 'glow')?.path),
);

const HALO_PIXELS = 96;
const halos = new WeakMap<Context, OffscreenCanvas>();

/** Drawn once for each canvas, since a gradient for each string in each frame is slow without a GPU. */
function haloFor(canvas: Context): OffscreenCanvas {
  const known = halos.get(canvas);
  if (known) return known;
  const halo = new OffscreenCanvas(HALO_PIXELS, HALO_PIXELS);
  const context = halo.getContext('2d') as OffscreenCanvasRenderingContext2D;
  const middle = HALO_PIXELS / 2;
  const gradient = context.createRadialGradient(middle, middle, 0, middle, middle, middle);
  for (const at of [0, 0.25, 0.5, 0.75, 1]) {
    gradient.addColorStop(at, `rgb(255 205 50 / ${0.6 * (1 - at) ** 1.6})`);
  }
  context.fillStyle = gradient;
  context.fillRect(0, 0, HALO_PIXELS, HALO_PIXELS);
  halos.set(canvas, halo);
  return halo;
}

/** `share` is of the current at which the part is fully lit. The eye sees about its square root. */
export function paintGlow(
  context: Context,
  catalogue: Catalogue,
  part: Part,
  share: number,
  theme: ThemeColours,
): void {
  const brightness = Math.sqrt(Math.min(share, 1));
  if (!(brightness > 0.03)) return;
  const body = bodyOf(catalogue, part);
  const { x, y } = centreOf(body);
  const [width, height] = [body.width + 44, body.height + 44];
  context.save();
  context.globalAlpha = brightness;
  context.drawImage(haloFor(context), x - width / 2, y - height / 2, width, height);
  context.fillStyle = '#ffd633';
  context.fill(glowPathOf(catalogue, part));
  context.strokeStyle = theme('symbol');
  context.lineJoin = 'round';
  context.lineWidth = 1.2;
  context.stroke(glowPathOf(catalogue, part));
  context.restore();
}

/** A tag with what it says now, ready to paint. */
export interface Label {
  readonly box: Box;
  readonly scale: number;
  readonly text: string;
  readonly colour: string;
  /** The way in which a current flows. */
  readonly arrow?: Position;
  /** The colour of its trace, if it is probed. */
  readonly trace?: string;
}

const PADDING = 2.5;
const ARROW = 6.5;
const TONES = { good: 'good', idle: 'muted', fault: 'danger' };

export const labelWidth = (text: string): number => textWidth(text, TAG_TEXT) + 2 * PADDING;

export function labelOf(
  { reading, box, align, scale }: Tag,
  { text, tone, sign }: Shown,
  trace?: string,
): Label {
  const { direction, kind } = reading;
  const arrow = direction && sign ? { x: direction.x * sign, y: direction.y * sign } : undefined;
  const width = Math.min(box.width, (labelWidth(text) + (arrow ? ARROW : 0)) * scale);
  const colour = tone ? TONES[tone] : kind === 'voltage' ? 'accent' : 'warn';
  return {
    box: { ...box, x: box.x + (box.width - width) * align, width },
    scale,
    text,
    colour,
    arrow,
    trace,
  };
}

function addArrow(context: Context, { x, y }: Position, way: Position, size: number): void {
  context.moveTo(x + way.x * size, y + way.y * size);
  context.lineTo(x - (way.x + way.y) * size * 0.85, y - (way.y + way.x) * size * 0.85);
  context.lineTo(x - (way.x - way.y) * size * 0.85, y - (way.y - way.x) * size * 0.85);
}

export function paintLabels(context: Context, labels: readonly Label[], theme: ThemeColours): void {
  let fontScale = 0;
  context.textAlign = 'center';
  for (const { box, scale, text, colour, arrow, trace } of labels) {
    // Setting a font is slow, even to the same one.
    if (scale !== fontScale) context.font = `500 ${TAG_TEXT * scale}px ${theme('font')}`;
    fontScale = scale;
    const { x, y, width, height } = box;
    context.fillStyle = theme(trace ?? colour);
    context.beginPath();
    context.roundRect(x, y, width, height, 2.5 * scale);
    context.globalAlpha = trace ? 1 : 0.11;
    context.fill();
    context.globalAlpha = 1;
    if (trace) context.fillStyle = theme('sheet');
    const inset = arrow ? ARROW * scale : 0;
    const baseline = y + height / 2 + TAG_TEXT * scale * 0.36;
    context.fillText(text, x + (width + inset) / 2, baseline, width - inset - PADDING * scale);
    if (!arrow) continue;
    context.beginPath();
    addArrow(context, { x: x + (PADDING + 2.5) * scale, y: y + height / 2 }, arrow, 2.6 * scale);
    context.fill();
  }
}

const BOLT = 'M1.2 -5L-3 0.8H-0.3L-1.2 5L3 -0.8H0.3Z';
const CROSS =
  'M-3.4 -2.2L-2.2 -3.4L0 -1.2L2.2 -3.4L3.4 -2.2L1.2 0L3.4 2.2L2.2 3.4L0 1.2L-2.2 3.4L-3.4 2.2L-1.2 0Z';

/** Paints a fault's badge, which is solid while the fault is present and hollow at other times. */
export function paintFault(
  context: Context,
  { at, open, active }: { at: Position; open: boolean; active: boolean },
  scale: number,
  theme: ThemeColours,
): void {
  const [ink, paper] = [theme('danger'), theme('sheet')];
  context.save();
  context.translate(at.x, at.y);
  context.scale(scale, scale);
  context.beginPath();
  context.arc(0, 0, 6.5, 0, 2 * Math.PI);
  context.fillStyle = active ? ink : paper;
  context.strokeStyle = ink;
  context.lineWidth = 1;
  context.fill();
  context.stroke();
  context.fillStyle = active ? paper : ink;
  context.fill(new Path2D(open ? CROSS : BOLT));
  context.restore();
}

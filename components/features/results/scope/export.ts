import type { Cell, Table } from '@/lib/formats/table';
import { edgeOf, type Span } from '@/lib/worker/curve';
import type { ThemeColours } from '@/components/ui/theme-colours';
import type { Line } from './lines';
import { LEFT_MARGIN } from './plot';

const numberCell = (value: number, digits: number): Cell =>
  Number.isNaN(value) ? '' : Number(value.toPrecision(digits));

/** A row for each slice of the view: its middle, then each line's mean, lowest and highest. */
export function tableOf(lines: readonly Line[], view: Span): Table {
  const headings = lines.flatMap(({ name }) => [name, `${name} min`, `${name} max`]);
  const buckets = lines[0]?.curve.buckets ?? 0;
  const rows = Array.from({ length: buckets }, (_, i) => [
    numberCell(edgeOf({ ...view, buckets }, i + 0.5), 13),
    ...lines.flatMap(({ curve }) =>
      [curve.mean, curve.min, curve.max].map((values) => numberCell(values[i], 7)),
    ),
  ]);
  return {
    headings: ['time', ...headings],
    rows: rows.filter((row) => row.slice(1).some((cell) => cell !== '')),
  };
}

/** These are in CSS pixels. */
const LEGEND_ROW = 18;
const LEGEND_GAP = 14;

/** Lays out a legend's entries in rows, so that none passes the right edge of the picture. */
export function legendPlaces(
  widths: readonly number[],
  room: number,
): { row: number; x: number }[] {
  let [row, next] = [0, 0];
  return widths.map((width) => {
    if (next > 0 && next + width > room) [row, next] = [row + 1, 0];
    const x = next;
    next += width + LEGEND_GAP;
    return { row, x };
  });
}

/** The panes as they are on screen, each under its legend. */
export function pictureOf(
  panes: readonly { canvas: HTMLCanvasElement; lines: readonly Line[] }[],
  theme: ThemeColours,
): Promise<Blob | null> {
  const ratio = devicePixelRatio;
  const picture = document.createElement('canvas');
  const context = picture.getContext('2d') as CanvasRenderingContext2D;
  const font = `600 12px ${theme('font')}`;
  picture.width = Math.max(...panes.map(({ canvas }) => canvas.width));
  const room = picture.width / ratio - LEFT_MARGIN - LEGEND_GAP;
  context.font = font;
  const legends = panes.map(({ lines }) => {
    const texts = lines.map(({ kind, name }) => `${kind === 'reference' ? '┄' : '━'} ${name}`);
    const widths = texts.map((text) => context.measureText(text).width);
    const places = legendPlaces(widths, room);
    return { texts, places, height: ((places.at(-1)?.row ?? 0) + 1) * LEGEND_ROW + 4 };
  });
  picture.height = panes.reduce(
    (sum, { canvas }, i) => sum + canvas.height + Math.ceil(legends[i].height * ratio),
    0,
  );
  context.fillStyle = theme('panel');
  context.fillRect(0, 0, picture.width, picture.height);
  // Giving a canvas its size resets its font.
  context.font = font;
  let top = 0;
  panes.forEach(({ canvas, lines }, i) => {
    const { texts, places, height } = legends[i];
    context.setTransform(ratio, 0, 0, ratio, 0, top);
    places.forEach(({ row, x }, k) => {
      context.fillStyle = theme(lines[k].colour);
      context.fillText(texts[k], LEFT_MARGIN + x, (row + 1) * LEGEND_ROW, room);
    });
    context.resetTransform();
    top += Math.ceil(height * ratio);
    context.drawImage(canvas, 0, top);
    top += canvas.height;
  });
  return new Promise((resolve) => picture.toBlob(resolve, 'image/png'));
}

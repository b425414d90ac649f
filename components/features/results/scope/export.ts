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

const LEGEND_HEIGHT = 22;

/** The panes as they are on screen, each under its legend. */
export function pictureOf(
  panes: readonly { canvas: HTMLCanvasElement; lines: readonly Line[] }[],
  theme: ThemeColours,
): Promise<Blob | null> {
  const ratio = devicePixelRatio;
  const picture = document.createElement('canvas');
  picture.width = Math.max(...panes.map(({ canvas }) => canvas.width));
  picture.height = panes.reduce(
    (sum, { canvas }) => sum + canvas.height + LEGEND_HEIGHT * ratio,
    0,
  );
  const context = picture.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = theme('panel');
  context.fillRect(0, 0, picture.width, picture.height);
  context.font = `600 ${12 * ratio}px ${theme('font')}`;
  let top = 0;
  for (const { canvas, lines } of panes) {
    let left = LEFT_MARGIN * ratio;
    top += LEGEND_HEIGHT * ratio;
    for (const { kind, name, colour } of lines) {
      const text = `${kind === 'reference' ? '┄' : '━'} ${name}`;
      context.fillStyle = theme(colour);
      context.fillText(text, left, top - 4 * ratio);
      left += context.measureText(text).width + 14 * ratio;
    }
    context.drawImage(canvas, 0, top);
    top += canvas.height;
  }
  return new Promise((resolve) => picture.toBlob(resolve, 'image/png'));
}

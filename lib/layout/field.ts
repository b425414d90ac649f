import { GRID, type Box } from '../parts/kit/symbol';
import type { Position } from '../schematic/document';
import { bodyOf } from '../schematic/geometry';
import { labelBox } from '../schematic/labels';
import { boxAround, grown, segmentsOf, shifted } from '../schematic/plane';

import { keepOutOf, type Group, type Scene } from './scene';

/** A pin, junction or corner of another group. */
export const FOREIGN_POINT = 1;
/** Each of these is followed by its vertical twin: shift left by the axis. */
export const FOREIGN_WIRE = 2;
export const OWN_WIRE = 8;
export const SYMBOL = 32;
export const BESIDE_SYMBOL = 64;
export const TEXT = 128;
/** Where the wire of another group's pin will want to be. */
export const BEFORE_PIN = 256;

/** What lies on each grid point of a window on the sheet, as one group's wire sees it. */
export class Field {
  readonly columns: number;
  readonly rows: number;
  readonly flags: Uint16Array;
  private readonly left: number;
  private readonly top: number;

  constructor(scene: Scene, group: Group, window: Box) {
    this.left = Math.floor(window.x / GRID);
    this.top = Math.floor(window.y / GRID);
    this.columns = Math.ceil((window.x + window.width) / GRID) - this.left + 1;
    this.rows = Math.ceil((window.y + window.height) / GRID) - this.top + 1;
    this.flags = new Uint16Array(this.columns * this.rows);

    const around = grown(window, 2 * GRID);
    for (const [, part] of scene.partsNear(around)) {
      for (const box of keepOutOf(scene.catalogue, part)) this.mark(grown(box, -0.1), SYMBOL);
      this.mark(grown(bodyOf(scene.catalogue, part), GRID / 2), BESIDE_SYMBOL);
      const label = labelBox(scene.catalogue, part);
      if (label) this.mark(grown(label, 2), TEXT);
    }
    for (const terminal of scene.terminalsIn(around)) {
      if (terminal.group === group) continue;
      this.mark(boxAround([terminal]), FOREIGN_POINT);
      if (!terminal.outward) continue;
      const step = { x: terminal.outward.x * GRID, y: terminal.outward.y * GRID };
      this.mark(boxAround([shifted(terminal, step)]), BEFORE_PIN);
    }
    for (const [, line] of scene.linesNear(around)) {
      const own = line.group === group;
      for (const [a, b] of segmentsOf(line.points)) {
        this.mark(boxAround([a, b]), (own ? OWN_WIRE : FOREIGN_WIRE) << (a.y === b.y ? 0 : 1));
      }
      if (!own) for (const corner of line.points) this.mark(boxAround([corner]), FOREIGN_POINT);
    }
  }

  cellAt({ x, y }: Position): number {
    return (Math.round(y / GRID) - this.top) * this.columns + Math.round(x / GRID) - this.left;
  }

  positionOf(cell: number): Position {
    const [column, row] = [cell % this.columns, Math.floor(cell / this.columns)];
    return { x: (this.left + column) * GRID, y: (this.top + row) * GRID };
  }

  private mark({ x, y, width, height }: Box, flag: number): void {
    const first = Math.max(Math.ceil(x / GRID) - this.left, 0);
    const last = Math.min(Math.floor((x + width) / GRID) - this.left, this.columns - 1);
    const bottom = Math.min(Math.floor((y + height) / GRID) - this.top, this.rows - 1);
    for (let row = Math.max(Math.ceil(y / GRID) - this.top, 0); row <= bottom; row++) {
      for (let column = first; column <= last; column++)
        this.flags[row * this.columns + column] |= flag;
    }
  }
}

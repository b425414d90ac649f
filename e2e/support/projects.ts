import { Drawing } from '../../lib/editor/testing/drawing';
import type { Schematic } from '../../lib/schematic/document';

/** R1 and R2 lie level, joined by a wire from (20, 0) to (180, 0). C1 stands loose at (100, 80). */
export function rail(): Schematic {
  const drawing = new Drawing();
  drawing.add('resistor', 0, 0, 3);
  drawing.add('resistor', 200, 0, 3);
  drawing.add('capacitor', 100, 80);
  return { ...drawing.wire('R1.2', 'R2.1').doc, title: 'Rail' };
}

export const partNamed = (project: Schematic, ref: string) =>
  Object.values(project.parts).find(({ refs }) => refs.includes(ref));

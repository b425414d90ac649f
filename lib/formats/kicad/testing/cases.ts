import fc from 'fast-check';
import { examples } from '../../../../examples';
import { wired } from '../../../netlist/testing/wired';
import type { Schematic } from '../../../schematic/document';
import { anyProject, awkwardProject, spreadOut } from '../../testing/projects';

const eight = (line: (n: number) => string): string =>
  [1, 2, 3, 4, 5, 6, 7, 8].map(line).join('\n');

const transistors = eight((n) => `Q${n} mosfet g${n} n${n} N${n + 1}`);
const dividers = eight((n) => `R${n}/R1${n} divider n${n} g${n} GND`);

/** The examples, and drawings that KiCad would misread if they were copied as they stand. */
export const kicadCases = (randomDrawings: number): [name: string, project: Schematic][] => [
  ...examples.map(({ id, open }): [string, Schematic] => [id, open()]),
  ['awkward-names', awkwardProject()],
  ['every-orientation', spreadOut(wired(`${transistors}\n${dividers}`))],
  ['parts-in-a-heap', wired(`${transistors}\n${dividers}`)],
  ['loop-probe', spreadOut(wired('R1 resistor a b\nLP1 loop-probe b c\nR2 resistor c a'))],
  ['do-not-fit', spreadOut(wired('R1 resistor a b doNotFit=yes\nR2 resistor a b'))],
  ...fc
    .sample(anyProject(20, false), { seed: 6, numRuns: randomDrawings })
    .map((project, index): [string, Schematic] => [`tangle-${index}`, project]),
];

/**
 * An exported cell starts with `.param backlit_timer=123456789`: its name, and a checksum of
 * the rest of its text. A cell of any release is known by it, and one that was edited is not. It is
 * a parameter, since tools that rewrite a deck drop its comments.
 */
import { gzip } from 'pako';
import { CELLS, headerOfCell, type Cell, type CellName } from '.';

const MARKER = /^\.param backlit_(\w+) ?= ?(\d+)$/;

/** The checksums of the cells that version 0.1.0 exported, which have no marker. */
const UNMARKED = new Map<number, CellName>([
  [1843197290, 'comparator'],
  [1523929193, 'latch'],
  [2869881600, 'flipflop'],
  [1436720490, 'timer'],
  [19421226, 'clock'],
  [119311837, 'during'],
  [3035162885, 'integrator'],
  [3240774840, 'sampler'],
  [439697518, 'hold'],
  [702481904, 'choke'],
  [2488132579, 'stray'],
]);

/** Letter case and spacing mean nothing to SPICE. */
const plain = (line: string): string => line.toLowerCase().replace(/\s+/g, ' ').trim();

/** The CRC-32 of the lines, which a gzip stream has in the first half of its eight-byte trailer. */
function checksumOf(lines: readonly string[]): number {
  const { buffer, byteOffset, length } = gzip(lines.map(plain).join('\n'), { level: 0 });
  return new DataView(buffer).getUint32(byteOffset + length - 8, true);
}

/** The lines between a cell's `.subckt` and its `.ends`. */
export function markedBody(name: CellName): string[] {
  const cell = CELLS[name];
  const checksum = checksumOf([headerOfCell(cell), ...cell.body]);
  return [`.param backlit_${name}=${checksum}`, ...cell.body];
}

/** The cell that a subcircuit is, if any. `header` is what follows the name on its `.subckt` line. */
export function recogniseCell(header: string, lines: readonly string[]): Cell | undefined {
  const candidates = Object.entries(CELLS).filter(
    ([, cell]) => headerOfCell(cell) === plain(header),
  );
  if (candidates.length === 0) return undefined;
  const [, marked, promised] = MARKER.exec(plain(lines[0] ?? '')) ?? [];
  const checksum = checksumOf([header, ...lines.slice(marked ? 1 : 0)]);
  const name = marked ? checksum === Number(promised) && marked : UNMARKED.get(checksum);
  return candidates.find(([known]) => known === name)?.[1];
}

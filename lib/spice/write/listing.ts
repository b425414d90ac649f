import { GROUND, type NodeName } from '../../solver/language';
import { CELLS, headerOfCell, type CellName } from '../cells';
import { markedBody } from '../cells/marker';
import { comment, Names, needsNoChange, printNumber } from './names';

const LINE_LENGTH = 100;

/** One part's lines. */
interface Section {
  readonly part: string;
  readonly lines: string[];
  readonly nodes: Set<string>;
}

function wrapped(line: string): string {
  if (line.length <= LINE_LENGTH || line.startsWith('*')) return line;
  const rows = [''];
  for (const word of line.split(' ')) {
    const row = rows[rows.length - 1];
    if (row && row.length + word.length >= LINE_LENGTH) rows.push(`+ ${word}`);
    else rows[rows.length - 1] = row ? `${row} ${word}` : word;
  }
  return rows.join('\n');
}

/** The lines of a deck, by part. Every name in it is unique across all parts. */
export class Listing {
  /** The part to which new lines go. */
  part = '';
  private readonly sections = new Map<string, Section>();
  private readonly nodeNames = new Names();
  private readonly elementNames = new Names();
  private readonly printedNodes = new Map<NodeName, string>([[GROUND, GROUND]]);
  private readonly models = new Map<string, string>();
  private readonly cells = new Map<CellName, string>();
  private readonly exposed = new Set<string>();

  constructor(
    nodes: readonly NodeName[],
    /** The parts that become subcircuits, with their types. */
    private readonly types: ReadonlyMap<string, string>,
  ) {
    // A name that can stay as it is must not lose its place to one that has to change.
    for (const node of nodes.filter(needsNoChange)) this.node(node);
    for (const node of nodes) this.node(node);
  }

  node(node: NodeName): string {
    const name = this.printedNodes.get(node) ?? this.nodeNames.fresh(node);
    this.printedNodes.set(node, name);
    return name;
  }

  newNode(purpose: string): string {
    return this.nodeNames.fresh(this.part ? `${this.part}_${purpose}` : purpose);
  }

  /** Makes a node a pin of its subcircuit, so that the top level can name it. */
  expose(node: string): string {
    this.exposed.add(node);
    return node;
  }

  within<T>(part: string, work: () => T): T {
    const outer = this.part;
    this.part = part;
    const result = work();
    this.part = outer;
    return result;
  }

  /** True if lines of the two parts can name each other's elements. */
  shareScope(a: string, b: string): boolean {
    return a === b || !(this.types.has(a) || this.types.has(b));
  }

  name(letter: string, wish: string): string {
    return this.elementNames.fresh(wish[0]?.toUpperCase() === letter ? wish : `${letter}${wish}`);
  }

  /** Adds an element under a name from `name`. */
  add(name: string, nodes: readonly string[], rest: string): void {
    const section = this.section();
    const probed = [...rest.matchAll(/\bv\(([^()]*)\)/g)].flatMap(([, each]) => each.split(','));
    for (const node of [...nodes, ...probed]) if (node !== GROUND) section.nodes.add(node);
    section.lines.push([name, ...nodes, rest].join(' '));
  }

  /** Adds an element that is named after its first node. */
  hang(letter: string, nodes: readonly string[], rest: string | number): string {
    const name = this.name(letter, `${letter}${nodes[0]}`);
    this.add(name, nodes, typeof rest === 'number' ? printNumber(rest) : rest);
    return name;
  }

  /** What follows the nodes of an `X` element that is a cell. */
  cell(kind: CellName, values: Readonly<Record<string, number>> = {}): string {
    const name = this.cells.get(kind) ?? this.elementNames.fresh(`cell_${kind}`);
    this.cells.set(kind, name);
    return [
      name,
      ...Object.entries(values).map(([key, value]) => `${key}=${printNumber(value)}`),
    ].join(' ');
  }

  model(wish: string, definition: string): string {
    const name = this.models.get(definition) ?? this.elementNames.fresh(wish);
    this.models.set(definition, name);
    return name;
  }

  /** The nets whose names had to change, for the reader of the deck. */
  renamed(): string[] {
    return [...this.printedNodes]
      .filter(([node, name]) => node !== name && !/[#;]/.test(node))
      .map(([node, name]) => comment(`${name} is the net ${node}`));
  }

  print(): string[] {
    const users = new Map<string, number>();
    for (const { nodes } of this.sections.values()) {
      for (const node of nodes) users.set(node, (users.get(node) ?? 0) + 1);
    }
    const isPin = (node: string): boolean => this.exposed.has(node) || users.get(node) !== 1;
    const [top, definitions]: string[][][] = [[], []];
    for (const { part, lines, nodes } of this.sections.values()) {
      const type = this.types.get(part);
      if (type === undefined) {
        top.push(lines.length > 1 && part ? [comment(part), ...lines, '*'] : lines);
        continue;
      }
      const pins = [...nodes].filter(isPin).join(' ');
      const name = this.elementNames.fresh(`${type}_${part}`);
      top.push([`${this.name('X', `X${part}`)} ${pins} ${name}`]);
      definitions.push(['', comment(`${part}: ${type}`), `.subckt ${name} ${pins}`], lines, [
        '.ends',
      ]);
    }
    for (const [kind, name] of this.cells) {
      definitions.push([
        '',
        `.subckt ${name} ${headerOfCell(CELLS[kind])}`,
        ...markedBody(kind),
        '.ends',
      ]);
    }
    const models = [...this.models].map(([definition, name]) => `.model ${name} ${definition}`);
    return [...top, ...definitions, [''], models].flat().map(wrapped);
  }

  private section(): Section {
    const { part } = this;
    const section = this.sections.get(part) ?? { part, lines: [], nodes: new Set() };
    this.sections.set(part, section);
    return section;
  }
}

import { libraryIdOf } from '../../parts/catalogue';
import { netLabel } from '../../parts/library/net-label';
import type { Part, Position, Schematic } from '../../schematic/document';
import { orientSide, outlineOf } from '../../schematic/geometry';
import { labelLines, noteLines } from '../../schematic/labels';
import { netNameOf } from '../../schematic/nets';
import { difference, pointKey, shifted, union } from '../../schematic/plane';
import { boundsOf } from '../../schematic/sheet-contents';
import { isOnBoard, type Design } from '../design';
import { boardOf, type Board } from './board';
import { bridged } from './bridged';
import { print, quoted, uuidOf, type Expression } from './expression';
import { literal } from './names';
import { connectionPoints, placementOf, type Placed, type DrawnNet } from './placement';
import { Sheet, type Field } from './sheet';

/** Every later KiCad opens a file of KiCad 6. Only "do not fit" needs the format of KiCad 7. */
const KICAD_6 = 20211123;
const KICAD_7 = 20230121;

const unlisted = (footprint: string): Field[] => [
  { name: 'Footprint', text: footprint },
  { name: 'Datasheet', text: '' },
];

function addSymbol(sheet: Sheet, schematic: Schematic, placed: Placed): void {
  const { component, drawn, reference, value, footprint, fields, uuid } = placed;
  const block = schematic.parts[component.part];
  const isMember = block.type !== drawn.type;
  const lines = labelLines(schematic.catalogue, block);
  const first = lines.findIndex(
    ({ role, text }) => role === 'ref' && text.trim() === component.ref,
  );
  const [refLine, valueLine] = lines.slice(first, first + 2).map((line, index) => ({
    ...line,
    ...(isMember ? {} : shifted(line, difference(drawn, block))),
    text: index === 0 ? reference : value,
  }));
  sheet.symbol({
    part: drawn,
    uuid,
    onBoard: isOnBoard(component),
    fitted: component.fitted,
    fields: [
      { name: 'Reference', text: reference, line: refLine },
      { name: 'Value', text: value, line: valueLine },
      ...unlisted(footprint),
      ...fields.map(([name, text]) => ({ name, text })),
    ],
  });
}

function addMarker(sheet: Sheet, marker: Part, name: string): void {
  if (libraryIdOf(sheet.catalogue, marker.type) === netLabel.id)
    return sheet.label(name, marker, orientSide(marker, 'right'));
  const reference = `#PWR${sheet.instances.length + 1}`;
  sheet.symbol({
    part: marker,
    uuid: uuidOf(reference),
    onBoard: true,
    fitted: true,
    powerNet: name,
    fields: [
      { name: 'Reference', text: reference },
      { name: 'Value', text: name },
      ...unlisted(''),
    ],
  });
}

function addWiring(sheet: Sheet, board: Board, wiring: DrawnNet): void {
  const { net, pins, markers, segments } = wiring;
  for (const segment of segments) sheet.wire(segment);
  for (const marker of markers) {
    // To KiCad, labels that differ in letter case are different nets.
    const typed = netNameOf(sheet.catalogue, marker)?.toLowerCase();
    const label = net.labels.find((each) => each.toLowerCase() === typed) ?? net.name;
    addMarker(sheet, marker, board.netName(label));
  }
  const arms = new Map<string, Position[]>();
  for (const at of connectionPoints(wiring)) {
    if (!arms.get(pointKey(at))?.push(at)) arms.set(pointKey(at), [at]);
  }
  for (const meeting of arms.values()) if (meeting.length > 2) sheet.mark('junction', meeting[0]);
  const isAlone = pins.length === 1 && markers.length + segments.length === 0;
  if (isAlone && pins[0].optional) sheet.mark('no_connect', pins[0]);
}

function titleBlock({ title, titleBlock: block }: Schematic): Expression {
  const entry = (text: string | undefined, ...name: Expression[]): Expression[] =>
    text ? [[...name, quoted(literal(text))]] : [];
  return [
    'title_block',
    ...entry(title, 'title'),
    ...entry(block?.date, 'date'),
    ...entry(block?.revision, 'rev'),
    ...entry(block?.company, 'company'),
    ...entry(block?.author, 'comment', 1),
  ];
}

/** One sheet with its symbols embedded. Sources and loads are drawn, but on no board and in no BOM. */
export function writeKicadSchematic(drawn: Design): string {
  const design = bridged(drawn);
  const { schematic, netlist } = design;
  const board = boardOf(design);
  const { symbols, wired, labelled } = placementOf(schematic, board);
  const drawing = boundsOf({ ...schematic, titleBlock: undefined });
  const sheet = new Sheet(
    schematic.catalogue,
    union([drawing, ...symbols.map((symbol) => outlineOf(schematic.catalogue, symbol.drawn))]),
  );
  for (const symbol of symbols) addSymbol(sheet, schematic, symbol);
  for (const wiring of wired) addWiring(sheet, board, wiring);
  for (const { net, pins } of labelled) {
    for (const pin of pins) sheet.label(board.netName(net.name), pin, pin.side);
  }
  for (const line of Object.values(schematic.notes).flatMap(noteLines)) {
    if (line.text.trim()) sheet.text(line);
  }
  const file = [
    'kicad_sch',
    ['version', netlist.components.every(({ fitted }) => fitted) ? KICAD_6 : KICAD_7],
    ['generator', 'backlit'],
    ['uuid', uuidOf('sheet')],
    sheet.paper,
    titleBlock(schematic),
    ['lib_symbols', ...sheet.library.symbols],
    ...sheet.items,
    ['sheet_instances', ['path', quoted('/'), ['page', quoted('1')]]],
    ['symbol_instances', ...sheet.instances],
  ];
  return `${print(file)}\n`;
}

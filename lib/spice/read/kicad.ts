const INSTEAD =
  'To simulate its circuit, choose File › Export › Netlist › Spice in KiCad’s schematic editor, and open the file that it writes.';

/** How each kind of file starts, in KiCad's present formats and its older ones. */
const KINDS = new Map([
  [
    'netlist for a board',
    /^\s*(\(\s*export\s*\(\s*version|\(\s*\{\s*EESchema Netlist|<\?xml[^>]*>\s*<export\s+version)/i,
  ],
  ['schematic', /^\s*(\(\s*kicad_sch\b|EESchema Schematic File)/],
  ['board', /^\s*\(\s*kicad_pcb\b/],
]);

/** What to tell a user who has given a file of KiCad's for a deck. It is absent for any other text. */
export function kicadRefusal(text: string): string | undefined {
  const kind = [...KINDS].find(([, start]) => start.test(text))?.[0];
  return kind && `This is a KiCad ${kind}, not a SPICE deck. ${INSTEAD}`;
}

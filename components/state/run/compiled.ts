import { compile, type Netlist } from '@/lib/netlist';
import type { Schematic } from '@/lib/schematic/document';
import { sameCircuit } from './same-circuit';

let last: { readonly doc: Schematic; readonly netlist: Netlist } | undefined;

/** Compiles anew only if the circuit may have changed, and so not while parts are moved. */
export function netlistOf(doc: Schematic): Netlist {
  if (!last || !sameCircuit(last.doc, doc)) last = { doc, netlist: compile(doc).netlist };
  return last.netlist;
}

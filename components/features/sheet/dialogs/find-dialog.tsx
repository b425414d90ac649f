import type { ReactNode } from 'react';
import { definitionOf } from '@/lib/parts/catalogue';
import type { Schematic } from '@/lib/schematic/document';
import { labelLines } from '@/lib/schematic/labels';
import { compareNaturally } from '@/lib/schematic/order';
import type { DialogProps } from '@/components/state/dialogs';
import { netsOf, reveal, useEditor } from '@/components/state/editor';
import { SearchDialog, type Choice } from '@/components/ui/search-dialog';

function placesIn(doc: Schematic): Choice[] {
  const parts = Object.entries(doc.parts).flatMap(([id, part]) => {
    const captions = labelLines(doc.catalogue, part).flatMap(({ role, text }) =>
      role === 'caption' ? text : [],
    );
    const words = [definitionOf(doc.catalogue, part.type)?.name ?? part.type, ...captions];
    return part.refs.map((name, index) => ({
      id: `part ${id} ${index}`,
      name,
      keywords: words,
      detail: words.join(' · '),
      choose: () => reveal({ parts: [id] }),
    }));
  });
  const nets = netsOf(doc)
    .all.filter((net) => net.wires.length + net.labels.length > 0)
    .map(({ name, labels, pins }, index) => ({
      id: `net ${index}`,
      name,
      keywords: labels,
      detail: `Net of ${pins.length} ${pins.length === 1 ? 'pin' : 'pins'}`,
      choose: () => reveal({ nets: [name] }),
    }));
  return [...parts.sort((a, b) => compareNaturally(a.name, b.name)), ...nets];
}

export function FindDialog({ onClose }: DialogProps<'find'>): ReactNode {
  const doc = useEditor((state) => state.doc);
  return (
    <SearchDialog
      title="Find"
      placeholder="Find a reference, value or net…"
      choices={placesIn(doc)}
      onClose={onClose}
    />
  );
}

import type { ReactNode } from 'react';
import { definitionOf, definitionsOf } from '@/lib/parts/catalogue';
import type { Schematic } from '@/lib/schematic/document';
import { labelLines } from '@/lib/schematic/labels';
import { compareNaturally } from '@/lib/schematic/order';
import { placePart } from '@/components/features/sheet/commands/place';
import { netsOf, reveal, useEditor, useCatalogue } from '@/components/state/editor/store';
import { searchTermsOf, SymbolPreview } from '@/components/features/sheet/palette/symbol-preview';
import { allCommands } from '../all-commands';
import { isEnabled } from '../menu-entries';
import { Keys } from '@/components/ui/keys';
import { SearchDialog, type Choice } from '@/components/ui/search-dialog';

interface Props {
  onClose(): void;
}

export function AddPartDialog({ onClose }: Props): ReactNode {
  const choices = definitionsOf(useCatalogue()).map((definition) => ({
    ...searchTermsOf(definition),
    id: definition.id,
    detail: definition.description,
    before: <SymbolPreview definition={definition} className="my-1 h-8 w-10 shrink-0" />,
    choose: () => placePart(definition),
  }));
  return (
    <SearchDialog
      title="Add a part"
      placeholder="Add a part…"
      choices={choices}
      onClose={onClose}
    />
  );
}

export function CommandPalette({ onClose }: Props): ReactNode {
  const choices = allCommands()
    .filter((command) => command.id !== 'command-palette' && isEnabled(command))
    .map(({ id, title, menu, submenu, keys, icon: Icon, run }) => ({
      id,
      name: title,
      keywords: [menu, submenu ?? ''],
      detail: submenu ?? menu,
      before: (
        <span className="w-4 shrink-0 text-muted">{Icon && <Icon size={14} aria-hidden />}</span>
      ),
      after: keys?.[0] && <Keys keys={keys[0]} />,
      choose: run,
    }));
  return (
    <SearchDialog
      title="Command palette"
      placeholder="Run a command…"
      choices={choices}
      onClose={onClose}
    />
  );
}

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

export function FindDialog({ onClose }: Props): ReactNode {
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

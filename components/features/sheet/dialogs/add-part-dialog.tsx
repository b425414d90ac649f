import type { ReactNode } from 'react';
import { definitionsOf } from '@/lib/parts/catalogue';
import type { DialogProps } from '@/components/state/dialogs';
import { useCatalogue } from '@/components/state/editor';
import { SearchDialog } from '@/components/ui/search-dialog';
import { placePart } from '../commands/place';
import { searchTermsOf, SymbolPreview } from '../palette/symbol-preview';

export function AddPartDialog({ onClose }: DialogProps<'add-part'>): ReactNode {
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

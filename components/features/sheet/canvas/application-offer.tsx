import type { ReactNode } from 'react';
import { examples, type Example } from '@/examples';
import { applicationCircuit } from '@/lib/editor/application';
import { boxOfSelection, everything, without } from '@/lib/editor/selection';
import { libraryPart } from '@/lib/parts/catalogue';
import { run, select, useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { projectStore } from '@/components/state/stores';
import { bringIntoView, focusSheet, zoomToFit } from '@/components/state/viewport';
import { Button } from '@/components/ui/button';

interface Offer {
  /** The id of the chip that was just placed. */
  readonly chip: string;
  readonly circuits: readonly Example[];
}

export const useOffer = projectStore<{ readonly offer?: Offer }>({});

export const declineOffer = (): void => useOffer.setState({ offer: undefined });

/** Offers the circuits that the examples have for a chip, if any. */
export function offerCircuits(chip: string): void {
  const { type } = useEditor.getState().doc.parts[chip];
  const circuits = examples.filter((example) => example.chip === type);
  if (circuits.length > 0) useOffer.setState({ offer: { chip, circuits } });
}

function accept(chip: string, example: Example): void {
  const before = useEditor.getState().doc;
  run(applicationCircuit(chip, example.open()));
  const { doc } = useEditor.getState();
  focusSheet();
  if (doc === before) return notify('The circuit could not be placed.', 'error');
  if (Object.keys(before.parts).length === 1) {
    select({});
    return zoomToFit();
  }
  const added = without(everything(doc), {
    ...everything(before),
    parts: Object.keys(before.parts).filter((id) => id !== chip),
  });
  select(added);
  bringIntoView(boxOfSelection(doc, added));
}

export function ApplicationOffer(): ReactNode {
  const offer = useOffer((state) => state.offer);
  if (!offer) return null;
  const { chip, circuits } = offer;
  return (
    <div
      data-control
      role="group"
      aria-label="Application circuit"
      className="absolute top-2.5 left-1/2 z-20 flex w-max max-w-[92%] -translate-x-1/2 cursor-default flex-wrap items-center gap-2 rounded-lg border bg-raised py-1.5 pr-1.5 pl-3 shadow-lg"
    >
      <span className="pr-1">
        Add the {libraryPart(circuits[0].chip)?.name}’s application circuit, wired and ready to run?
      </span>
      {circuits.map((example) => (
        <Button
          key={example.id}
          look="primary"
          title={example.description}
          onClick={() => accept(chip, example)}
        >
          {circuits.length > 1 ? example.title : 'Add the circuit'}
        </Button>
      ))}
      <Button
        onClick={() => {
          declineOffer();
          focusSheet();
        }}
      >
        Keep the bare chip
      </Button>
    </div>
  );
}

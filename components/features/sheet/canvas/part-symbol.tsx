import type { ReactNode } from 'react';
import type { Catalogue } from '@/lib/parts/catalogue';
import type { Part } from '@/lib/schematic/document';
import { figuresOf, textAttributes } from '@/lib/schematic/drawing';
import { symbolText } from '@/lib/schematic/labels';
import type { TextLine } from '@/lib/schematic/text';

export function SheetText({ line, className }: { line: TextLine; className?: string }): ReactNode {
  return (
    <text {...textAttributes(line)} className={className}>
      {line.text}
    </text>
  );
}

export type DrawnPart = { catalogue: Catalogue; part: Part };

/** A part's symbol, in the sheet's coordinates, for an SVG of the class `drawing`. */
export function PartSymbol({ catalogue, part }: DrawnPart): ReactNode {
  return (
    <>
      {figuresOf(catalogue, part).map(({ path, fill }) => (
        <path key={fill ?? 'none'} d={path} className={fill && `filled-${fill}`} />
      ))}
      {symbolText(catalogue, part).map((line, index) => (
        <SheetText key={index} line={line} />
      ))}
    </>
  );
}

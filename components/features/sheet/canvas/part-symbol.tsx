import type { ReactNode } from 'react';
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

/** A part's symbol, in the sheet's coordinates, for an SVG of the class `drawing`. */
export function PartSymbol({ part }: { part: Part }): ReactNode {
  return (
    <>
      {figuresOf(part).map(({ path, fill }) => (
        <path key={fill ?? 'none'} d={path} className={fill && `filled-${fill}`} />
      ))}
      {symbolText(part).map((line, index) => (
        <SheetText key={index} line={line} />
      ))}
    </>
  );
}

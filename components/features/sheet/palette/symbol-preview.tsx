import { memo, type ReactNode } from 'react';
import { partFragment } from '@/lib/editor/fragment';
import type { PartDefinition } from '@/lib/parts/kit/definition';
import { figuresOf } from '@/lib/schematic/drawing';
import { outlineOf } from '@/lib/schematic/geometry';
import { centreOf } from '@/lib/schematic/plane';
import { useCatalogue } from '@/components/state/editor';
import type { Searchable } from '@/components/ui/search';

/**
 * A tile shows at least this many sheet units, so that a small symbol is not blown up to fill it.
 */
const SMALLEST_VIEW = 36;

export const searchTermsOf = ({
  name,
  id,
  prefix,
  keywords = [],
  description,
}: PartDefinition): Searchable => ({
  name,
  keywords: [id, prefix, ...keywords, description],
});

interface Props {
  definition: PartDefinition;
  className: string;
}

export const SymbolPreview = memo(function SymbolPreview({
  definition,
  className,
}: Props): ReactNode {
  const catalogue = useCatalogue();
  const [part] = Object.values(partFragment(definition).parts);
  const outline = outlineOf(catalogue, part);
  const { x, y } = centreOf(outline);
  const [width, height] = [outline.width, outline.height].map((size) =>
    Math.max(size + 2, SMALLEST_VIEW),
  );
  return (
    <svg
      className={`drawing ${className}`}
      viewBox={`${x - width / 2} ${y - height / 2} ${width} ${height}`}
      aria-hidden
    >
      {figuresOf(catalogue, part).map(({ path, fill }) => (
        <path
          key={fill ?? 'none'}
          d={path}
          className={fill && `filled-${fill}`}
          strokeWidth={1.1}
          vectorEffect="non-scaling-stroke"
        />
      ))}
    </svg>
  );
});

import { useDeferredValue, useMemo, type ReactNode } from 'react';
import { derivedValues, invertDerived, type DerivedValue, type Netlist } from '@/lib/netlist';
import { definitionOf } from '@/lib/parts/catalogue';
import { parseValue } from '@/lib/units';
import { useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { quantityText, textOf } from '@/components/state/params';
import { compiledOf } from '@/components/state/run/compiled';
import { Row, TextInput } from '@/components/ui/field';
import { Section } from '@/components/ui/section';
import { changeValue } from './param-row';

function setToGive(netlist: Netlist, derived: DerivedValue, text: string): string | undefined {
  const wanted = parseValue(text, derived.unit);
  if (!wanted.ok) return wanted.message;
  const inverse = invertDerived(netlist, derived, wanted.value);
  if (!inverse.ok) return inverse.message;
  const change = inverse.value;
  const problem = changeValue(change.part, change.param, change.value);
  const { catalogue, parts } = useEditor.getState().doc;
  const param = definitionOf(catalogue, parts[change.part]?.type)?.params[change.param];
  if (param && !problem)
    notify(`${change.ref}: ${param.label} is now ${textOf(param, change.value)}.`);
  return problem;
}

function howSet({ inverse }: DerivedValue): string | undefined {
  const series = inverse?.series && inverse.series !== 'whole' ? ` (${inverse.series})` : '';
  return inverse && `Type one to set ${inverse.ref}${series}`;
}

/** What the values of some components give, before any run. */
export function DerivedRows({ refs }: { refs: readonly string[] }): ReactNode {
  const { netlist } = compiledOf(useDeferredValue(useEditor((state) => state.doc)));
  const shown = useMemo(
    () =>
      derivedValues(netlist).filter(({ ref, alsoAt = [] }) =>
        [ref, ...alsoAt].some((at) => refs.includes(at)),
      ),
    [netlist, refs],
  );
  if (shown.length === 0) return null;
  return (
    <Section title="What it gives">
      {shown.map((derived, index) => {
        const text = quantityText(derived.value, derived.unit, 4);
        return (
          <Row key={index} label={derived.label} note={howSet(derived)}>
            {(id) =>
              derived.inverse ? (
                <TextInput
                  id={id}
                  value={text}
                  className="border-dashed font-medium text-accent!"
                  onCommit={(typed) => setToGive(netlist, derived, typed)}
                />
              ) : (
                <output
                  id={id}
                  aria-live="off"
                  className="px-2.25 leading-7 font-medium text-accent"
                >
                  {text}
                </output>
              )
            }
          </Row>
        );
      })}
    </Section>
  );
}

import { useState, type FormEvent, type ReactNode } from 'react';
import { definitionFor, parseTime, printSetting, type Component } from '@/lib/netlist';
import { readParam } from '@/lib/parts/kit/values';
import { formatValue } from '@/lib/units';
import type { DialogProps } from '@/components/state/dialogs';
import { textOf } from '@/components/state/params';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { FieldError, Row } from '@/components/ui/field';
import { Input, Select } from '@/components/ui/input';
import { inject, injectionTime } from './actions';

/** The names of the parameters that can change during a run. */
export const steppablesOf = (component: Component): string[] =>
  Object.entries(definitionFor(component).params).flatMap(([name, param]) =>
    param.type !== 'text' && param.steppable ? name : [],
  );

export function StepDialog({ payload: { component }, onClose }: DialogProps<'step'>): ReactNode {
  const { params, main } = definitionFor(component);
  const names = steppablesOf(component);
  const [name, setName] = useState(main && names.includes(main) ? main : names[0]);
  const [problem, setProblem] = useState<string>();
  const add = (form: FormData): string | undefined => {
    const value = readParam(params[name], String(form.get('value')));
    const at = parseTime(String(form.get('time')));
    if (!value.ok) return value.message;
    if (!at.ok) return at.message;
    const target = name === main ? component.ref : `${component.ref}.${name}`;
    return inject(
      'steps',
      printSetting({
        target,
        value: textOf(params[name], value.value).replace(' ', ''),
        at: at.value,
      }),
    );
  };
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const refusal = add(new FormData(event.currentTarget));
    if (refusal) setProblem(refusal);
    else onClose();
  };
  return (
    <Dialog title={`Step ${component.ref}`} width="w-88" onClose={onClose}>
      <form className="flex flex-col gap-1" onSubmit={submit}>
        {names.length > 1 && (
          <Row label="Change">
            {(id) => (
              <Select
                id={id}
                value={name}
                options={names.map((value) => ({ value, label: params[value].label }))}
                onChoose={(chosen) => setName(chosen)}
              />
            )}
          </Row>
        )}
        <Row
          label="New value"
          note={`${params[name].label} starts at ${textOf(params[name], component.values[name])}`}
        >
          {(id) => <Input id={id} name="value" required />}
        </Row>
        <Row label="At">
          {(id) => (
            <Input id={id} name="time" defaultValue={formatValue(injectionTime(), 's', 9)} />
          )}
        </Row>
        {problem && <FieldError>{problem}</FieldError>}
        <Button type="submit" look="primary" className="mt-2 self-end">
          Add the step
        </Button>
      </form>
    </Dialog>
  );
}

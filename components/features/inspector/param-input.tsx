import { useState, type ReactNode } from 'react';
import type { Param, ParamValue } from '@/lib/parts/kit/definition';
import { paramField } from '@/components/state/params';
import { FieldError, TextInput, type Commit } from '@/components/ui/field';
import { Select } from '@/components/ui/input';

interface ParamInputProps {
  /** What its label points at. */
  id: string;
  param: Param;
  value: ParamValue;
  onChange: Commit<ParamValue>;
}

/** The input that suits a parameter: a list if it has choices, or else a text field. */
export function ParamInput({ id, param, value, onChange }: ParamInputProps): ReactNode {
  const [problem, setProblem] = useState<string>();
  if (param.type !== 'text' || !param.choices)
    return <TextInput id={id} {...paramField(param, value, onChange)} />;
  return (
    <>
      <Select
        id={id}
        value={String(value)}
        options={[...new Set([...param.choices, String(value)])]}
        onChoose={(choice) => setProblem(onChange(choice) ?? undefined)}
      />
      {problem && <FieldError>{problem}</FieldError>}
    </>
  );
}

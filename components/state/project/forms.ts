import { freeze } from 'immer';
import { useShallow } from 'zustand/react/shallow';
import type { Schematic } from '@/lib/schematic/document';
import { useEditor } from '../editor';

type Fields = Readonly<Record<string, string | boolean>>;

/** Saves typed text in the project. It makes no undo step, so that Undo stays with the drawing. */
export function keepTyped(change: Pick<Schematic, 'forms' | 'limits'>): void {
  useEditor.setState(({ doc }) => ({ doc: freeze({ ...doc, ...change }, true) }));
}

/** A form's fields as the project has them. One that it lacks, or has as another type, is the default. */
export function formOf<Form extends Fields>(doc: Schematic, name: string, defaults: Form): Form {
  const typed = Object.entries(doc.forms?.[name] ?? {}).filter(
    ([field, value]) => typeof value === typeof defaults[field],
  );
  return { ...defaults, ...Object.fromEntries(typed) };
}

/** Like `useState`, for a form whose fields are saved in the project where they are not the defaults. */
export function useForm<Form extends Fields>(
  name: string,
  defaults: Form,
): [form: Form, edit: (change: Partial<Form>) => void] {
  const form = useEditor(useShallow(({ doc }) => formOf(doc, name, defaults)));
  const edit = (change: Partial<Form>): void => {
    const { [name]: before, ...others } = useEditor.getState().doc.forms ?? {};
    const typed = Object.entries({ ...before, ...(change as Fields) }).filter(
      ([field, value]) => value !== defaults[field],
    );
    const forms = typed.length > 0 ? { ...others, [name]: Object.fromEntries(typed) } : others;
    keepTyped({ forms: Object.keys(forms).length > 0 ? forms : undefined });
  };
  return [form, edit];
}

import { StepForward, Trash2, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { parseFault, parseSetting, parseTime, printFault, printSetting } from '@/lib/netlist';
import { formatValue } from '@/lib/units';
import { reveal, useEditor } from '@/components/state/editor';
import { spotOf, targetNamed } from '@/components/state/targets';
import { AddField } from '@/components/ui/add-field';
import { IconButton } from '@/components/ui/button';
import { TextInput } from '@/components/ui/field';
import { Count, Empty } from '@/components/ui/panel-parts';
import { injectTyped, replace, withdraw, type List } from './actions';

interface TimeProps {
  label: 'from' | 'until';
  /** The fault or the step that it is of. */
  of: string;
  time: number | undefined;
  onChange(time: number | undefined): string | undefined;
}

function Time({ label, of, time, onChange }: TimeProps): ReactNode {
  const commit = (text: string): string | undefined => {
    if (text.trim() === '') return onChange(undefined);
    const read = parseTime(text);
    return read.ok ? onChange(read.value) : read.message;
  };
  return (
    <>
      <span className="text-muted">{label}</span>
      <TextInput
        aria-label={`${of} ${label}`}
        className="w-26"
        floating
        value={time === undefined ? '' : formatValue(time, 's', 12)}
        placeholder={label === 'from' ? 'the start' : 'the end'}
        onCommit={commit}
      />
    </>
  );
}

function show(name: string): void {
  const { doc } = useEditor.getState();
  const target = targetNamed(doc, name) ?? targetNamed(doc, name.replace(/\.[^.]*$/, ''));
  if (target) reveal(spotOf(target));
}

interface EntryProps {
  list: List;
  index: number;
  title: string;
  target?: string;
  children?: ReactNode;
}

function Entry({ list, index, title, target = '', children }: EntryProps): ReactNode {
  const Icon = list === 'faults' ? Zap : StepForward;
  return (
    <li className="flex items-center gap-2 border-b px-3 py-1">
      <Icon size={14} className={list === 'faults' ? 'text-danger' : 'text-trace-7'} aria-hidden />
      <button
        type="button"
        className="w-52 truncate text-left font-medium hover:underline"
        onClick={() => show(target)}
      >
        {title}
      </button>
      {children}
      <IconButton
        icon={Trash2}
        label={`Remove ${title}`}
        className="ml-auto"
        onClick={() => withdraw(list, index)}
      />
    </li>
  );
}

function FaultEntry({ text, index }: { text: string; index: number }): ReactNode {
  const read = parseFault(text);
  if (!read.ok) return <Entry list="faults" index={index} title={text} />;
  const fault = read.value;
  const title = printFault({ ...fault, from: undefined, to: undefined });
  const changing = (end: 'from' | 'to') => (time?: number) =>
    replace('faults', index, printFault({ ...fault, [end]: time }));
  return (
    <Entry list="faults" index={index} title={title} target={fault.target}>
      <Time label="from" of={title} time={fault.from} onChange={changing('from')} />
      <Time label="until" of={title} time={fault.to} onChange={changing('to')} />
    </Entry>
  );
}

function StepEntry({ text, index }: { text: string; index: number }): ReactNode {
  const read = parseSetting(text);
  if (!read.ok) return <Entry list="steps" index={index} title={text} />;
  const step = read.value;
  const title = printSetting({ ...step, at: undefined });
  const change = (at = 0): string | undefined =>
    replace('steps', index, printSetting({ ...step, at }));
  return (
    <Entry list="steps" index={index} title={title} target={step.target}>
      <Time label="from" of={title} time={step.at} onChange={change} />
    </Entry>
  );
}

export function FaultsPanel(): ReactNode {
  const faults = useEditor((state) => state.doc.faults);
  const steps = useEditor((state) => state.doc.steps);
  return (
    <>
      <div className="border-b px-3 py-1.5">
        <AddField
          id="add-fault"
          label="Add a fault or a step"
          placeholder="Add a fault or a step: DS2:open@150m, U1.LED2:ground@100m..200m, I1=1.5@200m"
          onAdd={injectTyped}
        />
      </div>
      {faults.length + steps.length === 0 ? (
        <Empty>
          Right-click a part, a pin or a wire to break it at the cursor. A source or a load can be
          stepped in the same way.
        </Empty>
      ) : (
        <ul aria-label="Faults and steps">
          {faults.map((text, index) => (
            <FaultEntry key={index} text={text} index={index} />
          ))}
          {steps.map((text, index) => (
            <StepEntry key={index} text={text} index={index} />
          ))}
        </ul>
      )}
    </>
  );
}

export function FaultsBadge(): ReactNode {
  const faults = useEditor((state) => state.doc.faults.length);
  const steps = useEditor((state) => state.doc.steps.length);
  return <Count count={faults + steps} tone={faults > 0 ? 'danger' : 'plain'} />;
}

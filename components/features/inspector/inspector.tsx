import { useLayoutEffect, type ReactNode } from 'react';
import { listOf } from '@/lib/netlist';
import { netsOf, reveal, run, useEditor } from '@/components/state/editor/store';
import {
  changeSetting,
  MODES,
  ModeSelect,
  STOP_TIME,
} from '@/components/features/results/run/settings';
import { pinNames } from '@/components/features/results/run/targets';
import { Sliders } from './sliders';
import { ParamInput, Row, TextInput } from './field';
import { PartInspector } from './part-inspector';
import { Heading, Section } from './section';
import { SimulateMenu } from './simulate-menu';

function ProjectInspector(): ReactNode {
  const title = useEditor((state) => state.doc.title);
  const { stop, mode } = useEditor((state) => state.doc.settings);
  return (
    <>
      <Heading title="Project">Select a part to see its values.</Heading>
      <Section title="Operating conditions">
        <Sliders />
      </Section>
      <Section title="Settings">
        <Row label="Title" wide>
          {(id) => (
            <TextInput
              id={id}
              value={title}
              onCommit={(text) => run((draft) => void (draft.title = text))}
            />
          )}
        </Row>
        <Row label="Run until">
          {(id) => (
            <ParamInput
              id={id}
              param={STOP_TIME}
              value={stop}
              onChange={(value) => changeSetting('stop', Number(value))}
            />
          )}
        </Row>
        <Row label="Solver" note={MODES[mode].description}>
          {(id) => <ModeSelect id={id} />}
        </Row>
      </Section>
    </>
  );
}

function NetInspector({ wire }: { wire: string }): ReactNode {
  const doc = useEditor((state) => state.doc);
  const net = netsOf(doc).ofWire(wire);
  if (!net) return null;
  return (
    <>
      <Heading title={`Net ${net.name}`}>
        {net.labels.length === 0 &&
          'It is named after one of its pins. A label gives it a name of your own.'}
      </Heading>
      <div className="px-3 pb-2.5">
        <SimulateMenu hit={{ kind: 'wire', id: wire, segment: 0 }} />
      </div>
      <Section title="Pins on it">
        <ul className="flex flex-wrap gap-1">
          {net.pins.flatMap((end) =>
            pinNames(doc.catalogue, doc.parts[end.part], end.pin).map((name) => (
              <li key={name}>
                <button
                  type="button"
                  className="rounded-md border bg-raised px-1.5 text-xs/6 hover:bg-hover"
                  onClick={() => reveal({ pins: [end] })}
                >
                  {name}
                </button>
              </li>
            )),
          )}
        </ul>
      </Section>
    </>
  );
}

function SelectedPart({ id }: { id: string }): ReactNode {
  const part = useEditor((state) => state.doc.parts[id]);
  return part && <PartInspector id={id} part={part} />;
}

export function Inspector(): ReactNode {
  const { parts, wires } = useEditor((state) => state.selection);
  const project = useEditor((state) => state.projectId);
  const [first] = parts;
  useLayoutEffect(() => {
    document.getElementById('sidebar')?.scrollTo(0, 0);
  }, [first]);
  if (parts.length === 1) return <SelectedPart key={`${project} ${parts[0]}`} id={parts[0]} />;
  if (parts.length > 1) {
    const refs = parts.flatMap((id) => useEditor.getState().doc.parts[id].refs);
    return <Heading title={`${parts.length} parts`}>{listOf(refs, 24)}</Heading>;
  }
  return wires.length === 1 ? <NetInspector wire={wires[0]} /> : <ProjectInspector key={project} />;
}

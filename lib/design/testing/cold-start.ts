import type { Design } from '..';
import { runProject } from '../../analysis';

/** Starts a design from cold at one mains voltage, and holds it to its specification. */
export function coldStart(
  { specification, project }: Design,
  mains: number,
  stop = project.settings.stop,
) {
  const { controller, leds, rails } = specification;
  const wanted = [
    ...Array.from(
      { length: leds.strings },
      (_, index) => [`i(DS${index + 1})`, leds.current] as const,
    ),
    ...rails.map(
      ({ voltage }, index) =>
        [controller === 'MP4658' ? 'v(VSYS)' : `v(VCV${index + 1})`, voltage] as const,
    ),
  ];
  const { results, diagnostics } = runProject(
    { ...project, probes: [], measurements: [] },
    {
      stop,
      set: [`V1=${mains}`],
      measurements: wanted.map(([signal], index) => `m${index} avg ${signal} from=${stop - 0.02}`),
    },
  );
  const events = results?.simulation.events.filter(({ kind }) => kind !== 'power-on');
  return {
    /** The largest error of a rail or a string, as a share. */
    error: Math.max(
      ...wanted.map(([, value], index) =>
        Math.abs((results?.measurements[`m${index}`] ?? 0) / value - 1),
      ),
    ),
    troubles: [...diagnostics, ...(events ?? [])].map(({ message }) => message),
  };
}

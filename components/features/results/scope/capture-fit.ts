// Decides which channel of a capture goes with which probe, and how it is shown there.
import { unitOf } from '@/lib/analysis/signal-units';
import type { Channel } from '@/lib/formats/capture';
import { formatValue } from '@/lib/units';
import { failure, success, type Result } from '@/lib/units/result';
import type { Span } from '@/lib/worker/curve';
import { sameSignal } from '@/components/state/run/probes';
import { lengthOf } from '@/components/state/run/time-axis';

/** A change of the view by less than this share of it cannot be seen. */
const UNSEEN = 0.01;

/** The probe that a channel is named after, or else one in a channel's unit. */
export function probeFor(channels: readonly Channel[], probes: readonly string[]): string {
  const first = (fits: (channel: Channel, probe: string) => boolean): string | undefined =>
    channels.flatMap((channel) => probes.filter((probe) => fits(channel, probe)))[0];
  return (
    first(({ name }, probe) => sameSignal(name, probe)) ??
    first(({ unit }, probe) => unit !== '' && unit === unitOf(probe)) ??
    probes[0]
  );
}

/** The channel of the probe's name, or else of its unit, or of none. Among equals, `present` stays. */
export function channelFor(channels: readonly Channel[], probe: string, present = 0): number {
  const fits: ((channel: Channel) => boolean)[] = [
    ({ name }) => sameSignal(name, probe),
    ({ unit }) => unit === unitOf(probe),
    ({ unit }) => unit === '',
  ];
  const best = fits.find((fit) => channels.some(fit));
  return !best || best(channels[present]) ? present : channels.findIndex(best);
}

/**
 * The name and unit of a channel's line. The name differs from those of the probes' own lines.
 * Only a gain, such as a shunt's, turns the channel's unit into that of the probe.
 */
export function captureLabel(
  { name, unit }: Channel,
  { probe, gain }: { probe: string; gain: number },
  probes: readonly string[],
): { name: string; unit: string } {
  return {
    name: probes.some((other) => sameSignal(name.slice(0, other.length), other))
      ? `${name} captured`
      : name,
    unit: gain === 1 && unit !== '' ? unit : unitOf(probe),
  };
}

/** The part of a capture's span that is within the run, or why zooming to it would show nothing new. */
export function captureView(capture: Span, view: Span, stop: number): Result<Span> {
  const shown = { from: Math.max(capture.from, 0), to: Math.min(capture.to, stop) };
  const [from, to, end] = [capture.from, capture.to, stop].map((time) => formatValue(time, 's'));
  if (lengthOf(shown) <= 0) {
    return failure(
      `The capture lies from ${from} to ${to}, outside the run, which ends at ${end}. Change the time of its zero.`,
    );
  }
  const change = Math.abs(shown.from - view.from) + Math.abs(shown.to - view.to);
  if (change > UNSEEN * lengthOf(view)) return success(shown);
  return failure(
    lengthOf(capture) > (1 + UNSEEN) * lengthOf(shown)
      ? `The capture lies from ${from} to ${to}, and all of it that is within the run is in view already.`
      : 'The capture fills the view already.',
  );
}

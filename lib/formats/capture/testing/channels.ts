import { readCapture } from '..';

/** The channels of a capture, in plain numbers that can be compared. */
export function channels(text: string) {
  const capture = readCapture(text);
  if (!capture.ok) throw new Error(capture.message);
  const rounded = (numbers: Float64Array) => [...numbers].map((n) => Number(n.toPrecision(9)) + 0);
  return capture.channels.map((channel) => ({
    ...channel,
    times: rounded(channel.times),
    values: rounded(channel.values),
  }));
}

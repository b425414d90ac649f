export type Phasor = readonly [real: number, imaginary: number];

export const magnitude = ([real, imaginary]: Phasor): number => Math.hypot(real, imaginary);

export function ratio([a, b]: Phasor, [c, d]: Phasor): Phasor {
  const size = c * c + d * d;
  return [(a * c + b * d) / size, (b * c - a * d) / size];
}

/**
 * The component of `samples` that turns once in `perPeriod` of them. They span one and a half periods
 * or more. The samples one half period apart are subtracted first, which takes out an offset and turns
 * a drift into one; whole periods then take that out too. Over two or more of them, a Hann window
 * keeps other frequencies away.
 */
export function phasorOf(samples: Float64Array, perPeriod: number): Phasor {
  const half = perPeriod / 2;
  const count = Math.floor((samples.length - half) / perPeriod) * perPeriod;
  let [real, imaginary] = [0, 0];
  for (let k = 0; k < count; k++) {
    const taper = count > perPeriod ? Math.cos((2 * Math.PI * (k + 0.5)) / count) : 0;
    const value = ((1 - taper) / count) * (samples[k] - samples[k + half]);
    real += value * Math.cos((2 * Math.PI * k) / perPeriod);
    imaginary -= value * Math.sin((2 * Math.PI * k) / perPeriod);
  }
  return [real, imaginary];
}

function mix(index: number, value: number, seed: number): number {
  let bits = Math.imul(index + seed, 0x9e3779b1) ^ Math.imul(value + 1, seed);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) & 0x3fffffff;
}

const HASH_SEED = 0x2545f491;
const CHECK_SEED = 0x1b873593;

export interface SettingsKey {
  readonly values: Int32Array;
  readonly hash: number;
  readonly check: number;
}

/**
 * Holds the setting of each nonlinearity. Two independent hashes follow every change, so that a
 * topology can be looked up without comparing all settings.
 */
export class Settings implements SettingsKey {
  readonly values: Int32Array;
  hash = 0;
  check = 0;

  constructor(nonlinearityCount: number) {
    this.values = new Int32Array(nonlinearityCount);
  }

  set(index: number, value: number): void {
    const old = this.values[index];
    if (old === value) return;
    this.values[index] = value;
    this.hash ^= mix(index, old, HASH_SEED) ^ mix(index, value, HASH_SEED);
    this.check ^= mix(index, old, CHECK_SEED) ^ mix(index, value, CHECK_SEED);
  }
}

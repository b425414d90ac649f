import { create } from 'zustand';

export const LAYERS = {
  voltage: 'net voltages',
  current: 'part currents',
  state: 'chip states',
  flow: 'current flow',
};

export type Layer = keyof typeof LAYERS;

/** Which results are drawn in place. */
export const useLayers = create<Record<Layer, boolean>>(() => ({
  voltage: true,
  current: true,
  state: true,
  flow: true,
}));

export const toggleLayer = (layer: Layer): void =>
  useLayers.setState((shown) => ({ [layer]: !shown[layer] }));

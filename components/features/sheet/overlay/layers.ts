import { inSection, type EditorCommand } from '@/components/state/commands';
import { windowStore } from '@/components/state/stores';

const LAYERS = {
  voltage: 'net voltages',
  current: 'part currents',
  state: 'chip states',
  flow: 'current flow',
};

export type Layer = keyof typeof LAYERS;

/** Which results are drawn in place. */
export const useLayers = windowStore<Record<Layer, boolean>>({
  voltage: true,
  current: true,
  state: true,
  flow: true,
});

const toggleLayer = (layer: Layer): void =>
  useLayers.setState((shown) => ({ [layer]: !shown[layer] }));

export const layerCommands: readonly EditorCommand[] = inSection(
  'Simulate',
  'layers',
  Object.entries(LAYERS).map(([layer, words]) => ({
    id: `layer-${layer}`,
    title: `Show or hide ${words}`,
    submenu: 'Results on the drawing',
    run: () => toggleLayer(layer as Layer),
  })),
);

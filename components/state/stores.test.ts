import { expect, test, vi } from 'vitest';
import { blankSchematic } from '@/lib/schematic/document';
import { openProject } from './editor';
import { projectStore, subscribeUntil, windowStore } from './stores';

test('opening a project releases and resets project stores, and leaves window stores', () => {
  const release = vi.fn();
  const form = projectStore<{ runs: number; limit?: string }>({ runs: 1 }, release);
  const layout = windowStore({ folded: false });
  form.setState({ runs: 5, limit: '1..2' });
  layout.setState({ folded: true });
  openProject(blankSchematic());
  expect(release.mock.calls).toEqual([[{ runs: 5, limit: '1..2' }]]);
  expect(form.getState()).toEqual({ runs: 1 });
  expect(layout.getState()).toEqual({ folded: true });
});

test('a subscription ends with its signal', () => {
  const [store, stop, listener] = [windowStore({ count: 0 }), new AbortController(), vi.fn()];
  subscribeUntil(stop.signal, store, listener);
  store.setState({ count: 1 });
  stop.abort();
  store.setState({ count: 2 });
  expect(listener.mock.calls).toEqual([[{ count: 1 }, { count: 0 }]]);
});

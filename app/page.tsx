'use client';

import { useSyncExternalStore, type ReactNode } from 'react';
import { Opening, Shell } from '@/components/shell/shell';

const never = () => () => {};

export default function Page(): ReactNode {
  // The editor needs a window, so the exported page holds only a placeholder.
  const inBrowser = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  return inBrowser ? <Shell /> : <Opening />;
}

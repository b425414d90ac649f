import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { THEME_SCRIPT } from '@/components/shell/theme-script';
import './globals.css';

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6" fill="#1c5fd4"/><path d="M7 8h10l-5 8zM7 16.5h10M12 3v5m0 8v5" fill="#ffd95e" stroke="#fff" stroke-width="1.6" stroke-linejoin="round"/></svg>`;

export const metadata: Metadata = {
  title: 'Backlit',
  description: 'Draw and simulate monitor and TV power supplies with LED backlights.',
  icons: `data:image/svg+xml,${encodeURIComponent(ICON)}`,
};

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>{children}</body>
    </html>
  );
}

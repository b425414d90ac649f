import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { linkFragment } from '@/lib/formats/link';
import type { DialogProps } from '@/components/state/dialogs';
import { useEditor } from '@/components/state/editor';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Input } from '@/components/ui/input';

const THIS_MACHINE = ['127.0.0.1', 'localhost', '[::1]'];
/** Past this many characters, chat and mail programs are apt to cut a link short. */
const LONG = 16_000;

export function ShareDialog({ onClose }: DialogProps<'share'>): ReactNode {
  const [link] = useState(
    () => `${location.origin}${location.pathname}#${linkFragment(useEditor.getState().doc)}`,
  );
  const [copied, setCopied] = useState<boolean>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(link);
      setCopied(true);
    } catch {
      setCopied(false);
    }
  };
  return (
    <Dialog title="Share a link" width="w-xl" onClose={onClose}>
      <p className="mb-3 text-muted">
        The link holds the whole project as it is now. No server sees it.
      </p>
      <div className="flex gap-2">
        <Input
          aria-label="Link"
          readOnly
          className="grow"
          value={link}
          onFocus={(event) => event.target.select()}
        />
        <Button look="primary" className="w-22" icon={copied ? Check : Copy} onClick={copy}>
          {copied ? 'Copied' : 'Copy'}
        </Button>
      </div>
      <div role="status" className="space-y-1 text-xs text-muted *:first:mt-2">
        {copied === false && (
          <p className="text-danger">The browser did not allow that. Copy it from the field.</p>
        )}
        {link.length > LONG && (
          <p>It is {link.length} characters long, so a file may travel more safely.</p>
        )}
        {THIS_MACHINE.includes(location.hostname) && (
          <p>This address works for whoever runs “backlit serve” on the same port.</p>
        )}
      </div>
    </Dialog>
  );
}

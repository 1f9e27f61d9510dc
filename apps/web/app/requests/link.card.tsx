import { Button, Stack, TextInput } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { Check, Copy, Share } from 'lucide-react';
import type { ReactElement } from 'react';
import { t } from '../../shared';
import { QrCode } from '../kit/qr-code.view';

/** A screen of the app, for someone else to open. */
export function LinkCard({ path }: { path: string }): ReactElement {
  const url = `${location.origin}/app${path}`;
  const { copy, copied, error } = useClipboard();
  // Closing the phone's sheet without sharing is reported as an error.
  const share = (): void => void navigator.share({ url }).catch(() => undefined);
  return (
    <Stack className="card" gap="sm">
      <QrCode text={url} label={t('requests.qrCodeLink')} />
      <TextInput
        aria-label={t('requests.link')}
        readOnly
        value={url}
        error={error && t('requests.thisBrowserWouldNot')}
        onFocus={(event) => event.target.select()}
        styles={{ input: { textOverflow: 'ellipsis' } }}
      />
      <div className="pair">
        <Button
          size="md"
          px="sm"
          leftSection={copied ? <Check size={18} /> : <Copy size={18} />}
          onClick={() => copy(url)}
          aria-live="polite"
        >
          {copied ? t('requests.copied') : t('requests.copyLink')}
        </Button>
        {'share' in navigator && (
          <Button size="md" px="sm" variant="default" leftSection={<Share size={18} />} onClick={share}>
            {t('requests.share')}
          </Button>
        )}
      </div>
    </Stack>
  );
}

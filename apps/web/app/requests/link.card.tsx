import { Button, Stack, TextInput } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { Check, Copy, Share } from 'lucide-react';
import type { ReactElement } from 'react';
import { encode } from 'uqr';
import { t } from '../../shared';

/** Black on white in both themes, since not every scanner reads the reverse. */
function QrCode({ text }: { text: string }): ReactElement {
  const { size, data } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg
      role="img"
      aria-label={t('requests.qrCodeLink')}
      viewBox={`0 0 ${size} ${size}`}
      width={208}
      height={208}
      style={{ alignSelf: 'center' }}
    >
      <rect width={size} height={size} rx={2} fill="#fff" />
      <path d={squares.join('')} shapeRendering="crispEdges" />
    </svg>
  );
}

/** A screen of the app, for someone else to open. */
export function LinkCard({ path }: { path: string }): ReactElement {
  const url = `${location.origin}/app${path}`;
  const { copy, copied, error } = useClipboard();
  // Closing the phone's sheet without sharing is reported as an error.
  const share = (): void => void navigator.share({ url }).catch(() => undefined);
  return (
    <Stack className="card" gap="sm">
      <QrCode text={url} />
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

import { ActionIcon, Group, Text, VisuallyHidden } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { Check, Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../shared';

interface CopyFieldProps {
  label: string;
  value: string | null;
  /** How it is easier to read. The value is what is copied. */
  format?: (value: string) => string;
}

/** Shows nothing without a value. */
export function CopyField({ label, value, format = String }: CopyFieldProps): ReactNode {
  const { copy, copied, error } = useClipboard();
  if (!value) return null;
  return (
    <Group justify="space-between" wrap="nowrap" gap="xs">
      <div style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm" c="dimmed">
          {label}
        </Text>
        <Text fw={600} translate="no" style={{ userSelect: 'all' }}>
          <bdi>{format(value)}</bdi>
        </Text>
        <div role="status">
          {copied && <VisuallyHidden>{t('requests.copied')}</VisuallyHidden>}
          {error && (
            <Text size="sm" c="red">
              {t('bank.notCopied')}
            </Text>
          )}
        </div>
      </div>
      <ActionIcon
        variant="default"
        size={40}
        radius="xl"
        aria-label={t('bank.copyLabel', { label })}
        onClick={() => copy(value)}
      >
        {copied ? <Check size={18} /> : <Copy size={18} />}
      </ActionIcon>
    </Group>
  );
}

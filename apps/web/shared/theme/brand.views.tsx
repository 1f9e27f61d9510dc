import { ActionIcon, Group, Text, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Moon, Sun } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import { BASE_PATH } from '../api/gateway.fetch';
import { t } from '../words/message.list';

const meta = (name: string): string =>
  document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? '';

/** The gateway writes these into index.html, from its settings. */
export const brand = {
  name: meta('application-name'),
  colour: meta('theme-color'),
  logo: `${BASE_PATH}/logo`,
};

export function Logo({ size = 28 }: { size?: number }): ReactElement {
  return (
    <Group component="span" gap={10} wrap="nowrap" miw={0}>
      <img src={brand.logo} alt="" height={size} />
      <Text span fw={700} size="lg" truncate c="var(--mantine-color-text)">
        {brand.name}
      </Text>
    </Group>
  );
}

export function ThemeToggle(): ReactElement {
  const { setColorScheme } = useMantineColorScheme();
  const other =
    useComputedColorScheme('light', { getInitialValueInEffect: false }) === 'dark' ? 'light' : 'dark';
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      size={40}
      radius="xl"
      aria-label={other === 'dark' ? t('common.switchDarkTheme') : t('common.switchLightTheme')}
      onClick={() => setColorScheme(other)}
    >
      {other === 'dark' ? <Moon size={20} /> : <Sun size={20} />}
    </ActionIcon>
  );
}

export function usePageTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · ${brand.name}`;
  }, [title]);
}

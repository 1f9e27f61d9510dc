import { Avatar, Box, Group, Menu, Text, UnstyledButton } from '@mantine/core';
import { ChevronDown, KeyRound, LogOut, ShieldCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { problemWords, signIn, signOut, useSession, useUser } from '../../shared';
import { announce, staffRoleOf } from '../kit';

export function UserMenu(): ReactElement {
  const { name, email, roles } = useUser();
  const { accountActions } = useSession();
  const leave = (): void =>
    void signOut().catch((error: unknown) =>
      announce(`You are still signed in. ${problemWords(error)}`, 'red'),
    );
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <UnstyledButton aria-label={`${name || email}: your account`} p={4} bdrs="md">
          <Group gap="xs" wrap="nowrap">
            <Avatar name={name || email} color="brand" size={32} />
            <Box visibleFrom="md" maw={180}>
              <Text size="sm" fw={600} lh={1.2} truncate>
                {name || email}
              </Text>
              <Text size="xs" c="dimmed" lh={1.2}>
                {staffRoleOf(roles)}
              </Text>
            </Box>
            <ChevronDown size={14} />
          </Group>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown miw={220}>
        <Menu.Label>{email}</Menu.Label>
        {accountActions && (
          <>
            <Menu.Item
              leftSection={<KeyRound size={16} />}
              onClick={() => signIn({ action: 'UPDATE_PASSWORD' })}
            >
              Change password
            </Menu.Item>
            <Menu.Item
              leftSection={<ShieldCheck size={16} />}
              onClick={() => signIn({ action: 'CONFIGURE_TOTP' })}
            >
              Set up a second factor
            </Menu.Item>
          </>
        )}
        <Menu.Item leftSection={<LogOut size={16} />} onClick={leave}>
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

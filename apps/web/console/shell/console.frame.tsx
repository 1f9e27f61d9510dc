import { AppShell, Box, Burger, Button, Group, Stack, Text } from '@mantine/core';
import { useDidUpdate, useDisclosure } from '@mantine/hooks';
import { Notifications } from '@mantine/notifications';
import { Link, Outlet, useLocation } from '@tanstack/react-router';
import { type ReactElement, useRef } from 'react';
import { Logo, ThemeToggle } from '../../shared';
import { DialogHost, UnsettledAlerts, useMay } from '../kit';
import { SCREENS } from '../screen.list';
import { SearchBox } from './search.box';
import { UserMenu } from './user.menu';

const NAVIGATION_WIDTH = 224;

export function ConsoleFrame(): ReactElement {
  const [isMenuOpen, menu] = useDisclosure();
  const main = useRef<HTMLElement>(null);
  const toContent = (): void => main.current?.focus({ preventScroll: true });
  // As after a real page load, the keyboard and a screen reader start again at the new page.
  useDidUpdate(() => {
    menu.close();
    toContent();
  }, [useLocation().pathname]);

  return (
    <DialogHost>
      <AppShell
        header={{ height: 56 }}
        navbar={{ width: NAVIGATION_WIDTH, breakpoint: 'sm', collapsed: { mobile: !isMenuOpen } }}
        padding={{ base: 'sm', sm: 'xl' }}
        style={{ '--app-shell-border-color': 'var(--hairline)' }}
      >
        <AppShell.Header>
          <Button className="skip-link" pos="absolute" top={10} left={10} onClick={toContent}>
            Skip to the content
          </Button>
          <Group h="100%" px="md" gap="sm" wrap="nowrap">
            <Burger
              opened={isMenuOpen}
              onClick={menu.toggle}
              hiddenFrom="sm"
              size="sm"
              aria-label="Navigation"
            />
            <Box w={NAVIGATION_WIDTH + 4} flex="none" visibleFrom="sm">
              <Logo />
            </Box>
            <SearchBox />
            <Group gap={4} ml="auto" wrap="nowrap">
              <ThemeToggle />
              <UserMenu />
            </Group>
          </Group>
        </AppShell.Header>
        <AppShell.Navbar p="sm" aria-label="Console" style={{ overflowY: 'auto' }}>
          <Navigation />
        </AppShell.Navbar>
        <AppShell.Main ref={main} tabIndex={-1}>
          <Box maw={1280} mx="auto">
            <UnsettledAlerts />
            <Outlet />
          </Box>
        </AppShell.Main>
      </AppShell>
      <Notifications position="bottom-right" limit={3} zIndex={150} />
    </DialogHost>
  );
}

function Navigation(): ReactElement {
  const may = useMay();
  const links = SCREENS.flatMap(({ path, policy, link }) => (link && may(policy) ? [{ path, ...link }] : []));
  const groups = [...new Set(links.map(({ group }) => group))];
  return (
    <Stack gap="lg">
      {groups.map((group) => (
        <Stack key={group ?? ''} gap={2}>
          {group && (
            <Text size="xs" fw={600} c="dimmed" px={10} pb={2}>
              {group}
            </Text>
          )}
          {links
            .filter((link) => link.group === group)
            .map(({ path, label, icon: Icon }) => (
              <Link
                key={path}
                to={path}
                className="nav-link mantine-focus-auto"
                activeOptions={{ exact: path === '/', includeSearch: false }}
              >
                <Icon size={18} />
                {label}
              </Link>
            ))}
        </Stack>
      ))}
    </Stack>
  );
}

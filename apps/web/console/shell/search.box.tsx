import { Box, Kbd, TextInput } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { useNavigate } from '@tanstack/react-router';
import { Search } from 'lucide-react';
import { type ReactElement, useRef } from 'react';
import { useDialogs, useMay } from '../kit';

export function SearchBox(): ReactElement {
  const may = useMay();
  const navigate = useNavigate();
  const { isOpen } = useDialogs();
  const input = useRef<HTMLInputElement>(null);
  useHotkeys([['/', () => isOpen || input.current?.select()]]);
  return (
    <Box
      component="form"
      role="search"
      flex="0 1 480px"
      onSubmit={(event) => {
        event.preventDefault();
        const q = input.current?.value.trim();
        if (q) void navigate({ to: '/search', search: { q } });
      }}
    >
      <TextInput
        ref={input}
        type="search"
        variant="filled"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder={`${may('Admin') ? 'Name, email' : 'Email'}, customer number, reference or id`}
        autoComplete="off"
        maxLength={500}
        leftSection={<Search size={16} />}
        rightSection={
          <Kbd size="xs" aria-hidden>
            /
          </Kbd>
        }
        rightSectionPointerEvents="none"
      />
    </Box>
  );
}

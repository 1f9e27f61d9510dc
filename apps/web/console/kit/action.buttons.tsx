import { Button, type ButtonProps, Menu } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { ChevronDown, Download } from 'lucide-react';
import { type ReactElement, type ReactNode, useRef } from 'react';
import { download, problemWords } from '../../shared';
import { type Policy, useMay } from './access.hook';
import type { Filters } from './address.hook';
import { announce } from './dialog.frame';
import { useDialogs } from './dialog.host';
import { faultyFilter } from './filter.bar';

interface ActionButtonProps extends ButtonProps {
  policy: Policy;
  dialog: ReactElement;
  'aria-label'?: string;
}

/** Opens a dialog. Those whose role does not pass the policy do not see it. */
export function ActionButton({ policy, dialog, ...props }: ActionButtonProps): ReactNode {
  const may = useMay();
  const { open } = useDialogs();
  return may(policy) && <Button variant="default" onClick={() => open(dialog)} {...props} />;
}

export interface MenuAction {
  label: string;
  policy: Policy;
  dialog: ReactElement;
  isDangerous?: boolean;
}

/** The rarer actions of a page. Give `false` for one that does not apply now. */
export function ActionMenu(props: { label?: string; actions: (MenuAction | false)[] }): ReactNode {
  const may = useMay();
  const { open } = useDialogs();
  const button = useRef<HTMLButtonElement>(null);
  const actions = props.actions.filter((each) => each !== false).filter(({ policy }) => may(policy));
  if (actions.length === 0) return null;
  const choose = (dialog: ReactElement): void => {
    // The dialog gives the focus back to what had it, and the menu's item will be gone by then.
    button.current?.focus();
    open(dialog);
  };
  return (
    <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
      <Menu.Target>
        <Button ref={button} variant="default" rightSection={<ChevronDown size={16} />}>
          {props.label ?? 'More'}
        </Button>
      </Menu.Target>
      <Menu.Dropdown miw={180}>
        {actions.map(({ label, dialog, isDangerous }) => (
          <Menu.Item key={label} c={isDangerous ? 'red' : undefined} onClick={() => choose(dialog)}>
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

interface DownloadProps {
  /** The word before "CSV" and "Excel". */
  verb: string;
  /** Without its extension. */
  fileName: string;
  /** Asks for the file, with `format` added to its query. */
  load: (format: Filters) => Parameters<typeof download>[1];
  size?: ButtonProps['size'];
}

const FORMATS = [
  { label: 'CSV', extension: 'csv', query: {} },
  { label: 'Excel', extension: 'xlsx', query: { format: 'xlsx' } },
];

export function DownloadButtons({ verb, fileName, load, size }: DownloadProps): ReactElement[] {
  return FORMATS.map(({ label, extension, query }) => (
    <DownloadButton key={label} size={size} save={() => download(`${fileName}.${extension}`, load(query))}>
      {verb} {label}
    </DownloadButton>
  ));
}

export function DownloadButton({
  save,
  ...props
}: ButtonProps & { save: () => Promise<void> }): ReactElement {
  const { mutate, isPending } = useMutation({
    mutationFn: save,
    onError: (error) => announce(`The file could not be made. ${problemWords(error)}`, 'red'),
  });
  const start = (): void => {
    // A filter that cannot be read is not applied, so the file would have more than was asked for.
    const faulty = faultyFilter();
    faulty?.focus();
    if (faulty) announce('No file was made. Correct or empty the marked filter first.', 'yellow');
    else mutate();
  };
  return (
    <Button
      variant="default"
      leftSection={<Download size={16} />}
      loading={isPending}
      onClick={start}
      {...props}
    />
  );
}

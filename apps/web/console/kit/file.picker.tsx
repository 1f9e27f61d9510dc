import { TextInput } from '@mantine/core';
import type { ReactElement } from 'react';

interface FilePickerProps {
  label: string;
  description?: string;
  multiple?: boolean;
  disabled?: boolean;
  onChoose: (files: File[]) => void;
}

/** The browser's own field, on which files can also be dropped. */
export function FilePicker({ onChoose, ...props }: FilePickerProps): ReactElement {
  return (
    <TextInput
      type="file"
      classNames={{ input: 'file-picker' }}
      onChange={({ currentTarget }) => onChoose([...(currentTarget.files ?? [])])}
      {...props}
    />
  );
}

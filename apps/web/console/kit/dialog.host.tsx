import { useWindowEvent } from '@mantine/hooks';
import { createContext, Fragment, type ReactElement, type ReactNode, use, useRef, useState } from 'react';

interface Dialogs {
  open: (dialog: ReactElement) => void;
  close: () => void;
  isOpen: boolean;
}

const DialogContext = createContext<Dialogs | null>(null);

export function useDialogs(): Dialogs {
  const dialogs = use(DialogContext);
  if (!dialogs) throw new Error('There is no DialogHost.');
  return dialogs;
}

/** Holds the open dialog, which must outlive its button: an action often takes its own button off the page. */
export function DialogHost({ children }: { children: ReactNode }): ReactElement {
  const [shown, setShown] = useState<{ dialog?: ReactElement; count: number }>({ count: 0 });
  const opener = useRef<HTMLElement>(null);

  const open = (dialog: ReactElement): void => {
    if (!document.activeElement?.closest('[role=dialog]'))
      opener.current = document.activeElement as HTMLElement;
    setShown(({ count }) => ({ dialog, count: count + 1 }));
  };
  const close = (): void => {
    setShown(({ count }) => ({ count }));
    requestAnimationFrame(() => {
      if (document.querySelector('[role=dialog]')) return;
      const target = opener.current?.isConnected ? opener.current : document.querySelector('main');
      target?.focus({ preventScroll: true });
    });
  };
  // After the browser's Back, "this wallet" would not be the one on the page.
  useWindowEvent('popstate', () => shown.dialog && close());
  return (
    <DialogContext value={{ open, close, isOpen: !!shown.dialog }}>
      {children}
      <Fragment key={shown.count}>{shown.dialog}</Fragment>
    </DialogContext>
  );
}

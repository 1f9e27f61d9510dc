import { useWindowEvent } from '@mantine/hooks';
import { createContext, Fragment, type ReactElement, type ReactNode, use, useRef, useState } from 'react';

interface Dialogs {
  /** One that `isKept` shows what cannot be seen again, and only its own button closes it. */
  open: (dialog: ReactElement, options?: { isKept: boolean }) => void;
  close: () => void;
  isOpen: boolean;
  isKept?: boolean;
}

const DialogContext = createContext<Dialogs | null>(null);

export function useDialogs(): Dialogs {
  const dialogs = use(DialogContext);
  if (!dialogs) throw new Error('There is no DialogHost.');
  return dialogs;
}

/** Holds the open dialog, which must outlive its button: an action often takes its own button off the page. */
export function DialogHost({ children }: { children: ReactNode }): ReactElement {
  const [shown, setShown] = useState<{ dialog?: ReactElement; isKept?: boolean; count: number }>({
    count: 0,
  });
  const opener = useRef<HTMLElement>(null);

  const open: Dialogs['open'] = (dialog, options) => {
    if (!document.activeElement?.closest('[role=dialog]'))
      opener.current = document.activeElement as HTMLElement;
    setShown(({ count }) => ({ dialog, ...options, count: count + 1 }));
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
  useWindowEvent('popstate', () => shown.dialog && !shown.isKept && close());
  return (
    <DialogContext value={{ open, close, isOpen: !!shown.dialog, isKept: shown.isKept }}>
      {children}
      <Fragment key={shown.count}>{shown.dialog}</Fragment>
    </DialogContext>
  );
}

import { Link } from '@tanstack/react-router';
import { HandCoins, House, List, UserRound } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Logo, t, ThemeToggle } from '../../shared';

const TABS = [
  { to: '/', label: t('shell.home'), Icon: House },
  { to: '/activity', label: t('activity.activity'), Icon: List },
  { to: '/requests', label: t('requests.requests'), Icon: HandCoins },
  { to: '/profile', label: t('profile.profile'), Icon: UserRound },
] as const;

/** The tabs are at the bottom of a phone, and at the side of a wide screen. */
export function Frame({ hasTabs, children }: { hasTabs?: boolean; children: ReactNode }): ReactElement {
  return (
    <div className="frame">
      <header className="top">
        <Link to="/">
          <Logo />
        </Link>
        <ThemeToggle />
      </header>
      {hasTabs && (
        <nav className="tabs" aria-label={t('shell.main')}>
          {TABS.map(({ to, label, Icon }) => (
            <Link key={to} to={to} activeOptions={{ exact: to === '/' }}>
              <Icon size={22} />
              {label}
            </Link>
          ))}
        </nav>
      )}
      <main className="main" data-narrow={hasTabs ? undefined : true}>
        {children}
      </main>
    </div>
  );
}

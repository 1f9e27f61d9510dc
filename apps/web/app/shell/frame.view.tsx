import { Link } from '@tanstack/react-router';
import { HandCoins, House, List, UserRound } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Logo, ThemeToggle } from '../../shared';

const TABS = [
  { to: '/', label: 'Home', Icon: House },
  { to: '/activity', label: 'Activity', Icon: List },
  { to: '/requests', label: 'Requests', Icon: HandCoins },
  { to: '/profile', label: 'Profile', Icon: UserRound },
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
        <nav className="tabs" aria-label="Main">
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

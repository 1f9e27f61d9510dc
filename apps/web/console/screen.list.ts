import { LayoutDashboard, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Policy } from './kit';

export interface Screen {
  /** Below `/console`. A screen reads its `$id` with `usePathId`. */
  path: string;
  /** Who may open it. */
  policy: Policy;
  load: () => Promise<{ default: () => ReactNode }>;
  /** Its place in the navigation. Groups and their links come in the order of this list. */
  link?: { label: string; icon: LucideIcon; group?: 'Money' | 'Controls' };
}

export const SCREENS: Screen[] = [
  {
    path: '/',
    policy: 'Support',
    load: () => import('./overview/overview.screen'),
    link: { label: 'Overview', icon: LayoutDashboard },
  },

  // The group "Money".

  // The group "Controls".
];

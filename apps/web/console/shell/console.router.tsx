import { Button } from '@mantine/core';
import { createRootRoute, createRoute, createRouter } from '@tanstack/react-router';
import { SearchX, TriangleAlert } from 'lucide-react';
import { lazy, type ReactElement, Suspense } from 'react';
import { Empty, Forbidden, Loading } from '../../shared';
import { type Filters, isId, Page, Section, useMay, usePathId } from '../kit';
import { type Screen, SCREENS } from '../screen.list';
import { ConsoleFrame } from './console.frame';

function componentOf({ policy, needsId, load }: Screen): () => ReactElement {
  const Content = lazy(load);
  return function GuardedScreen() {
    const may = useMay();
    const id = usePathId();
    if (!may(policy)) return <NotAllowed />;
    if (needsId && !isId(id)) return <NotFound />;
    return (
      <Suspense fallback={<Loading rows={5} />}>
        <Content key={id} />
      </Suspense>
    );
  };
}

function NotAllowed(): ReactElement {
  return (
    <Page title="Not for your role">
      <Section>
        <Forbidden>Your role does not include this page. An admin can give you another.</Forbidden>
      </Section>
    </Page>
  );
}

function NotFound(): ReactElement {
  return (
    <Page title="Page not found">
      <Section>
        <Empty icon={SearchX} title="There is nothing at this address">
          Use the search box, or choose a page from the navigation.
        </Empty>
      </Section>
    </Page>
  );
}

/** Mostly a screen whose file is gone, since a new release was installed after this page was loaded. */
function Broken(): ReactElement {
  return (
    <Empty
      icon={TriangleAlert}
      title="This page could not be shown"
      action={<Button onClick={() => location.reload()}>Reload</Button>}
    >
      The console may have been updated, or the connection lost.
    </Empty>
  );
}

const root = createRootRoute({ component: ConsoleFrame, notFoundComponent: NotFound });

export const router = createRouter({
  basepath: '/console',
  routeTree: root.addChildren(
    SCREENS.map((screen) =>
      createRoute({ getParentRoute: () => root, path: screen.path, component: componentOf(screen) }),
    ),
  ),
  defaultErrorComponent: Broken,
  // The router's own way reads values as JSON, which would make floats of amounts and numbers of references.
  parseSearch: (search) => Object.fromEntries([...new URLSearchParams(search)].filter(([, value]) => value)),
  stringifySearch(filters: Filters) {
    const given = Object.entries(filters).filter((entry): entry is [string, string] => !!entry[1]);
    return given.length > 0 ? `?${new URLSearchParams(given).toString()}` : '';
  },
});

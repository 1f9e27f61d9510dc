import { SERVICE_NAMES } from '@app/platform';

export const APPS = ['gateway', ...SERVICE_NAMES].map(
  (name) => jest.requireActual(`../../apps/${name}/src`)[`${name}App`],
);

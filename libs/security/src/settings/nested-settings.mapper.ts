import type { FlatSettings } from './setting.types';

interface Tree {
  [key: string]: string | Tree;
}

/** `{ Keycloak__Realm: 'x' }` becomes `{ Keycloak: { Realm: 'x' } }`. */
export function nest(flat: FlatSettings): Tree {
  const root: Tree = {};
  for (const [name, value] of Object.entries(flat)) {
    const sections = name.split('__');
    const key = sections.pop() ?? name;
    let node = root;
    for (const section of sections) {
      const child = Object.hasOwn(node, section) ? node[section] : undefined;
      node = node[section] = typeof child === 'object' ? child : {};
    }
    if (typeof node[key] !== 'object') node[key] = value;
  }
  return root;
}

/** A Vault secret is JSON, so it may hold numbers, lists and sections where the environment has only text. */
export function flatten(values: object, prefix = ''): FlatSettings {
  const flat: FlatSettings = {};
  for (const [key, value] of Object.entries(values) as [
    string,
    string | number | boolean | string[] | Tree | null | undefined,
  ][]) {
    if (value === null || value === undefined) continue;
    if (typeof value === 'object' && !Array.isArray(value)) {
      Object.assign(flat, flatten(value, `${prefix}${key}__`));
      continue;
    }
    const text = String(value).trim();
    if (text) flat[prefix + key] = text;
  }
  return flat;
}

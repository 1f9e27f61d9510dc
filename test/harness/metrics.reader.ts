import request from 'supertest';
import type { Product } from './product';

export interface Sample {
  name: string;
  labels: Record<string, string>;
  value: number;
}

export const privateListeners = (product: Product) => [
  ...new Set(Object.values(product.addresses.privateUrls)),
];

/** What all of a product's processes serve at `/metrics`. */
export async function readMetrics(product: Product): Promise<Sample[]> {
  const pages = await Promise.all(
    privateListeners(product).map((url) => request(url).get('/metrics').expect(200)),
  );
  const lines = pages.flatMap(({ text }) => [...text.matchAll(/^(\w+)(?:\{(.*)\})? (\S+)$/gm)]);
  return lines.map(([, name, labels = '', value]) => ({
    name,
    labels: Object.fromEntries([...labels.matchAll(/(\w+)="(.*?)"/g)].map((pair) => pair.slice(1))),
    value: Number(value),
  }));
}

/** The sum over the series of `name` that have these labels. */
export function total(samples: Sample[], name: string, labels: Record<string, string> = {}) {
  return samples
    .filter((sample) => sample.name === name)
    .filter((sample) => Object.entries(labels).every(([label, value]) => sample.labels[label] === value))
    .reduce((sum, { value }) => sum + value, 0);
}

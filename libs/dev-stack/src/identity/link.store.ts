import { LRUCache } from 'lru-cache';
import { randomSecret } from '../host/private.files';

const MOST_LINKS = 10_000;

export interface Link {
  kind: 'verification' | 'reset';
  userId: string;
  /** Where it was mailed. It proves nothing about an email that the login has got since. */
  email: string;
}

/** The mailed links that still work, by their keys. Like the caught mail, they do not outlast a restart. */
export class LinkStore {
  private readonly links = new LRUCache<string, Link>({ max: MOST_LINKS });

  issue(link: Link, lifeSeconds: number): string {
    const key = randomSecret();
    this.links.set(key, link, { ttl: lifeSeconds * 1000 });
    return key;
  }

  find(key: string): Link | undefined {
    return this.links.get(key);
  }

  spend(key: string): void {
    this.links.delete(key);
  }
}

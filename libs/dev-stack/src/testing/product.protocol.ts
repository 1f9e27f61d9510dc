export const STAFF = ['support', 'officer', 'admin'] as const;
export const PASSWORD = 'a password for tests';

/** What a test asks of the process that holds its product. */
export interface Order {
  split: boolean;
  settings: Record<string, string>;
}

/** What that process answers once the product serves. */
export interface Access {
  gatewayUrl: string;
  tokenUrl: string;
  logFile: string;
  /** The private listener for each word that follows `/internal/`. */
  internalUrls: Record<string, string>;
  /** By client id. */
  secrets: Record<string, string>;
}

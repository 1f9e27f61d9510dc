import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { z } from 'zod';
import { messageOf } from '../error.message';
import { readEnvironment, variableNames } from './environment.reader';
import { nest } from './nested-settings.mapper';
import {
  isProduction,
  type OptionalServer,
  unknownModeWarnings,
  unsafeSecurityReasons,
  unsafeVaultReasons,
} from './production.rules';
import { type SecuritySettings, vaultSettings } from './security.settings';
import { doubleSpellings, nearMisses, settingNames, withKnownSpelling } from './setting.names';
import { type FlatSettings, isOn } from './setting.types';
import { SettingsError } from './settings.error';
import { hasVaultLogin } from './vault.login';
import { VaultSession } from './vault.session';

/** Refused credentials ask for a reload on every attempt; Vault is read this often at most. */
const RELOAD_COOL_DOWN_MS = 250;

interface VaultReading {
  secrets: FlatSettings;
  paths: string[];
}

interface PathOptions {
  /** Keeps several services' keys apart. */
  rename?: (key: string) => string;
  /** Whether to read it, by the environment and the paths before it. By default it is read. */
  isWanted?: (given: FlatSettings) => boolean;
  /** If it cannot be read, it counts as missing. */
  isSpare?: boolean;
}

export interface SettingsOptions<Settings> {
  schema: z.ZodType<Settings>;
  /** Each is read from `wallet/<name>`, over `wallet/shared`. */
  services: ({ name: string } & PathOptions)[];
  /** Supplies values for what is not set. Never called in production. */
  developmentDefaults?: (given: FlatSettings) => Promise<FlatSettings>;
  /** Reasons to refuse these settings that the schema cannot express. */
  check?: (given: FlatSettings) => string[];
  /** Settings that the process reads apart from `schema`. */
  otherNames?: readonly string[];
  /** Given in code: over the environment, and under Vault. */
  overrides?: FlatSettings;
  /** What production does not insist on. */
  productionWithout?: readonly OptionalServer[];
  /** Replaces the process's environment and `.env`. */
  environment?: FlatSettings;
}

/** The validated settings of a process: Vault over the environment, reloaded while it runs. */
export class SettingsStore<Settings extends SecuritySettings = SecuritySettings> extends EventEmitter<{
  reload: [outcome: 'ok' | 'failed'];
}> {
  /** Read this at each use. A copy does not follow a reload. */
  current!: Settings;

  private readonly logger = new Logger(SettingsStore.name);
  private readonly names: string[];
  private readonly environment: FlatSettings;
  private readonly warned = new Set<string>();
  /** The paths that the current values came from. */
  private paths: string[] = [];
  private defaults: FlatSettings = {};
  private vault?: VaultSession;
  private timer?: NodeJS.Timeout;
  private nextReload?: Promise<void>;
  private rested: Promise<void> = Promise.resolve();

  private constructor(private readonly options: SettingsOptions<Settings>) {
    super();
    this.names = [...settingNames(options.schema), ...(options.otherNames ?? [])];
    this.environment = {
      ...(options.environment ?? readEnvironment(process.env, '.env', this.names)),
      ...options.overrides,
    };
  }

  static async load<Settings extends SecuritySettings>(
    options: SettingsOptions<Settings>,
  ): Promise<SettingsStore<Settings>> {
    const store = new SettingsStore(options);
    try {
      await store.start();
    } catch (error) {
      store.close();
      throw error;
    }
    return store;
  }

  get isProduction(): boolean {
    return isProduction(this.environment);
  }

  /**
   * Reads Vault again. It never rejects: a failure is logged, and the last good values stay. Callers share the
   * next reading and not one under way, which may already have passed the secret that they know has changed.
   */
  readonly reload = (): Promise<void> => {
    if (!this.vault) return Promise.resolve();
    if (!this.nextReload) {
      this.nextReload = this.rested.then(() => this.reloadNow());
      this.rested = this.nextReload.then(() => sleep(RELOAD_COOL_DOWN_MS));
    }
    return this.nextReload;
  };

  close(): void {
    clearInterval(this.timer);
    process.off('SIGHUP', this.reloadInBackground);
    this.vault?.close();
  }

  private readonly reloadInBackground = (): void => void this.reload();

  private async reloadNow(): Promise<void> {
    this.nextReload = undefined;
    try {
      const reading = await this.readVault();
      this.warnOfSlips(reading);
      this.adopt(reading);
      this.emit('reload', 'ok');
    } catch (error) {
      this.logger.error(`Secrets were not reloaded, and keep their last good values: ${messageOf(error)}`);
      this.emit('reload', 'failed');
    }
  }

  private async start(): Promise<void> {
    this.vault = this.openVault();
    const reading = await this.readVault().catch((error: unknown) => {
      throw new SettingsError([messageOf(error)]);
    });
    this.warnOfSlips(reading);
    if (this.vault && reading.paths.length === 0)
      this.logger.warn(await this.vault.whyEmpty(this.wantedPaths(this.vault).map(({ path }) => path)));
    if (!this.isProduction) {
      this.defaults =
        (await this.options.developmentDefaults?.({ ...this.environment, ...reading.secrets })) ?? {};
    }
    this.adopt(reading);
    if (!this.vault) return;
    this.timer = setInterval(this.reloadInBackground, this.current.Vault.ReloadSeconds * 1000).unref();
    process.on('SIGHUP', this.reloadInBackground);
  }

  /** Settings that are invalid or unsafe leave Vault alone; validation then names them. */
  private openVault(): VaultSession | undefined {
    const given = this.environment;
    const vault = vaultSettings.safeParse(nest(given).Vault).data;
    if (!vault || !isOn(given.Vault__Enabled)) return undefined;
    if (this.isProduction && unsafeVaultReasons(given).length > 0) return undefined;
    if (vault.Address && (vault.Token ?? hasVaultLogin(given))) return new VaultSession(vault);
    const missing = vault.Address ? 'no Vault__Token, AppRole or Kubernetes login' : 'no Vault__Address';
    this.logger.warn(`Vault__Enabled is true with ${missing}: going on with the environment alone`);
    return undefined;
  }

  private wantedPaths({ settings }: VaultSession): ({ path: string } & PathOptions)[] {
    const usual = [{ name: 'shared' }, ...this.options.services].map((each) => ({
      ...each,
      path: `wallet/${each.name}`,
    }));
    return settings.Paths?.map((path) => ({ path })) ?? usual;
  }

  private async readVault(): Promise<VaultReading> {
    const secrets: FlatSettings = {};
    const paths: string[] = [];
    if (!this.vault) return { secrets, paths };
    for (const { path, rename, isWanted, isSpare } of this.wantedPaths(this.vault)) {
      if (isWanted?.({ ...this.environment, ...secrets }) === false) continue;
      const values = await (isSpare ? this.vault.read(path).catch(() => undefined) : this.vault.read(path));
      if (values) paths.push(path);
      else if (this.paths.includes(path)) throw new Error(`${this.vault.mount}/${path} is gone from Vault`);
      for (const [key, value] of Object.entries(withKnownSpelling(values ?? {}, this.names)))
        secrets[rename?.(key) ?? key] = value;
    }
    // A value in Vault cannot take a process out of production mode.
    delete secrets.NODE_ENV;
    return { secrets, paths };
  }

  /** These do not stop a start: an installation may have run with one for years. */
  private warnOfSlips({ secrets }: VaultReading): void {
    const inEnvironment = this.options.environment ? Object.keys(this.environment) : variableNames();
    const given = { ...this.environment, ...secrets };
    const written = [...inEnvironment, ...Object.keys(secrets)];
    const warnings = [...nearMisses(written, this.names, given), ...doubleSpellings(written, this.names)];
    for (const warning of [...unknownModeWarnings(given), ...warnings]) {
      if (!this.warned.has(warning)) this.logger.warn(warning);
      this.warned.add(warning);
    }
  }

  /** Takes all of a reading, or throws and takes none of it. */
  private adopt({ secrets: fromVault, paths }: VaultReading): void {
    const given = { ...this.defaults, ...this.environment, ...fromVault };
    const parsed = this.options.schema.safeParse(nest(given));
    const reasons = [
      ...(parsed.error?.issues ?? []).map(
        ({ path, message }) => `${path.filter((part) => typeof part === 'string').join('__')} ${message}`,
      ),
      ...(this.isProduction ? unsafeVaultReasons(this.environment, this.options.productionWithout) : []),
      ...(this.isProduction ? unsafeSecurityReasons(given, fromVault, this.options.productionWithout) : []),
      ...(this.options.check?.(given) ?? []),
    ];
    if (!parsed.success || reasons.length > 0) throw new SettingsError([...new Set(reasons)]);
    this.current = parsed.data;
    this.paths = paths;
  }
}

import { type DynamicModule, Module, type OnModuleInit } from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { SettingsStore } from './settings.store';

/** Feeds a store's nested settings to `ConfigModule`, and keeps `ConfigService` current after each reload. */
@Module({})
export class SettingsModule implements OnModuleInit {
  constructor(
    private readonly store: SettingsStore,
    private readonly config: ConfigService,
  ) {}

  static forRoot(store: SettingsStore): DynamicModule {
    return {
      module: SettingsModule,
      global: true,
      imports: [ConfigModule.forRoot({ isGlobal: true, ignoreEnvFile: true, load: [() => store.current] })],
      providers: [{ provide: SettingsStore, useValue: store }],
      exports: [SettingsStore],
    };
  }

  onModuleInit(): void {
    let sections = Object.keys(this.store.current);
    this.store.on('reload', (outcome) => {
      if (outcome === 'failed') return;
      const current: Record<string, unknown> = this.store.current;
      // The former sections too, so that a secret which was deleted from Vault is gone here as well.
      for (const section of new Set([...sections, ...Object.keys(current)]))
        this.replace(section, current[section]);
      sections = Object.keys(current);
    });
  }

  /** `ConfigService.set` also copies the value into `process.env`, where child processes would inherit it. */
  private replace(section: string, value: unknown): void {
    const before = process.env[section];
    this.config.set(section, value);
    if (before === undefined) Reflect.deleteProperty(process.env, section);
    else process.env[section] = before;
  }
}

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { DynamicModule } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import type { FlatSettings } from '@app/security';
import type { Migrations } from '../database/migrator';
import type { SealSource } from '../seals/seal.source';
import type { ServiceName } from '../service.table';
import type { Teardown } from '../teardown';
import type { Host } from './host';
import type { ProcessSettings, SettingShapes } from './process.settings';

interface Definition {
  /** Its own settings, beyond those of every process. */
  settings?: SettingShapes;
  /** Reasons why it cannot serve with these settings. */
  check?: (given: FlatSettings) => string[];
  /** Reasons why its settings are unsafe in production. `remote` are the modules that are on, in other processes. */
  checkProduction?: (given: FlatSettings, remote: ServiceName[]) => string[];
  /** What production starts with, but should know of. */
  warnInProduction?: (settings: ProcessSettings) => string[];
}

export interface ServiceDefinition extends Definition {
  name: ServiceName;
  migrations: Migrations;
  /** What it seals beside its audit trail. */
  sealed?: SealSource;
  module: (host: Host) => DynamicModule;
}

/** The domain modules of this process, as the gateway reaches them without a network hop. */
export interface LocalServices {
  handle: (request: IncomingMessage, response: ServerResponse) => void;
  openApi: () => OpenAPIObject;
}

export interface GatewayDefinition extends Definition {
  name: 'gateway';
  start: (host: Host, local: LocalServices, teardown: Teardown) => Promise<void>;
}

/** What an app exports, so that a process can host it alone or with any others. */
export type AppDefinition = ServiceDefinition | GatewayDefinition;

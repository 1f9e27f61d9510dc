import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageRoot } from '@app/dev-stack';
import { sh } from '../harness/shell';

export const INSTALL_WITHIN_MS = 900_000;

/** As `nest new` makes them: Nest 11 as CommonJS, and Nest 12 as ES modules. */
export const NESTS = {
  11: { type: 'commonjs', graphql: 13, swagger: 11 },
  12: { type: 'module', graphql: 14, swagger: 12 },
};

export async function packLibrary(dir: string) {
  return (await sh(`npm run --silent pack:security -- "${dir}"`, packageRoot)).trim();
}

/** An application's folder, outside this repository. */
export class NestProject {
  private constructor(readonly dir: string) {}

  /** With Nest and a compiler, and not yet the library. */
  static async create(parent: string, nest: keyof typeof NESTS) {
    const project = new NestProject(join(parent, `nest ${nest}`));
    mkdirSync(project.dir);
    project.write('package.json', JSON.stringify({ private: true, type: NESTS[nest].type }));
    const own = ['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${nest}`);
    await project.install(...own, 'reflect-metadata', 'rxjs', 'typescript@5', '@types/node@20');
    return project;
  }

  install(...packages: string[]) {
    return sh(`npm install --no-audit --no-fund --prefer-offline "${packages.join('" "')}"`, this.dir);
  }

  write(name: string, content: string) {
    writeFileSync(join(this.dir, name), content);
  }

  /** Compiles a program into `dist`, with the options that `nest new` sets. */
  async compile(name: string, source: string) {
    this.write(`${name}.ts`, source);
    const options =
      '--strict --skipLibCheck --module nodenext --target es2023 --experimentalDecorators --emitDecoratorMetadata';
    await sh(`npx tsc ${options} --isolatedModules --types node --outDir dist ${name}.ts`, this.dir);
  }

  /** The lock file's entries, by their path. */
  installed(): Record<string, { hasInstallScript?: boolean }> {
    return JSON.parse(readFileSync(join(this.dir, 'package-lock.json'), 'utf8')).packages;
  }

  async kilobytes() {
    return parseInt(await sh('du -sk node_modules', this.dir));
  }

  require(name: string) {
    return createRequire(join(this.dir, 'package.json'))(name);
  }
}

import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, URL } from 'node:url';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Writes a .br and a .gz beside each text asset, so that the gateway compresses nothing. */
const precompress = {
  name: 'precompress',
  async writeBundle({ dir }, bundle) {
    const texts = Object.keys(bundle).filter((name) => /\.(js|css|svg)$/.test(name));
    // The best quality takes ten times as long, which `npm start` would wait for.
    const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
    await Promise.all(
      texts.map(async (name) => {
        const path = join(dir, name);
        const text = await readFile(path);
        await writeFile(`${path}.br`, await promisify(brotliCompress)(text, { params }));
        await writeFile(`${path}.gz`, await promisify(gzip)(text, { level: 9 }));
      }),
    );
  },
};

/** The mode names the application: `console` or `app`. Each is built alone, so neither carries the other's code. */
export default ({ mode }) => ({
  root: fromHere(mode),
  base: `/${mode}/`,
  publicDir: false,
  envDir: false,
  logLevel: 'warn',
  resolve: { alias: { '@app/money': fromHere('../../libs/money/src/index.ts') } },
  plugins: [precompress],
  build: {
    outDir: fromHere(`../../dist/web/${mode}`),
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      // "use client" means nothing without server rendering.
      onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
    },
  },
});

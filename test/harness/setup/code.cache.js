// Preloaded into the product's processes, of which a test run starts hundreds. They run the same files as ever, but
// share where each `require` led, and what V8 had compiled of each file when an earlier process ended. Node's own cache
// has neither the paths nor the functions that are compiled on first use, and Node 20 has none.
const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs');
const Module = require('node:module');
const { dirname, join } = require('node:path');
const { cachedDataVersionTag, deserialize, serialize, setFlagsFromString } = require('node:v8');
const { Script } = require('node:vm');

const ROOT = join(__dirname, '../../../');
/** A plain script can be neither an ES module nor, outside comments, the importer of one, and has no `#!` line. */
const NEEDS_NODES_LOADER = /^(?![ \t]*(?:\*|\/\*|\/\/)).*\bimport\(|^(?:import|export)\b|^#!/m;
/** Undoes what `runMain` sets. V8 takes code only from a process with the flags that it now has. */
const FLAGS_AT_START = '--heap-growing-percent=0 --allocation-site-pretenuring';

function rememberPaths(paths) {
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (request, parent, isMain, options) => {
    const find = () => resolve(request, parent, isMain, options);
    if (options?.paths || !parent?.filename?.startsWith(ROOT)) return find();
    const key = `${dirname(parent.filename)}\0${request}`;
    if (!paths.has(key)) paths.set(key, find());
    return paths.get(key);
  };
}

/** Answers with a map that gets each script as it is loaded. */
function loadFrom(modules) {
  const loaded = new Map();
  const load = Module._extensions['.js'];
  Module._extensions['.js'] = (module, filename) => {
    if (!filename.startsWith(ROOT)) return load(module, filename);
    const known = modules.get(filename);
    const text = known?.text ?? readFileSync(filename, 'utf8');
    if (!known && NEEDS_NODES_LOADER.test(text)) return load(module, filename);
    const script = new Script(Module.wrap(text), { filename, cachedData: known?.code });
    loaded.set(filename, { text, script });
    const require = Module.createRequire(filename);
    script.runInThisContext().call(module.exports, module.exports, require, module, filename, module.path);
  };
  return loaded;
}

const read = (file) =>
  existsSync(file) ? deserialize(readFileSync(file)) : { paths: new Map(), modules: new Map() };

function shareCode(folder) {
  const tag = cachedDataVersionTag();
  const file = join(folder, `code-${tag}`);
  const { paths, modules } = read(file);
  rememberPaths(paths);
  const loaded = loadFrom(modules);

  process.on('exit', () => {
    if ([...loaded.keys()].every((name) => modules.has(name)) || !existsSync(folder)) return;
    // Others have added to it meanwhile.
    const latest = read(file);
    for (const [key, path] of paths) latest.paths.set(key, path);
    setFlagsFromString(FLAGS_AT_START);
    if (cachedDataVersionTag() !== tag) throw new Error('FLAGS_AT_START no longer undoes what runMain sets.');
    for (const [name, { text, script }] of loaded)
      latest.modules.set(name, { text, code: script.createCachedData() });
    writeFileSync(`${file}.${process.pid}`, serialize(latest));
    renameSync(`${file}.${process.pid}`, file);
  });
}

// The folder lasts for one run, so nothing in it is ever out of date.
if (process.argv[1]?.startsWith(join(ROOT, 'dist/'))) shareCode(process.env.TEST_RUN_DIR);

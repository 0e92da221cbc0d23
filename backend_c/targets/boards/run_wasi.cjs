// node run_wasi.cjs IMAGE NAME [ARG...]
// Runs a WASI program with this process's streams and environment, and the current folder's files.
'use strict';
const fs = require('node:fs');
const { Worker, isMainThread, workerData } = require('node:worker_threads');

// Calls use the engine's stack as well as the one that the program checks, and more of it. Only a
// worker can be given enough.
const ENGINE_STACK_MB = 1024;

function run(image, args) {
  const { WASI } = require('node:wasi');
  const wasi = new WASI({
    version: 'preview1',
    args,
    env: { ...process.env },
    preopens: { '.': '.' },
    returnOnExit: true,
  });
  const code = new WebAssembly.Module(fs.readFileSync(image));
  try {
    return wasi.start(new WebAssembly.Instance(code, { wasi_snapshot_preview1: wasi.wasiImport }));
  } catch (error) {
    const cause = error instanceof RangeError ? 'stack exhausted' : error.message;
    fs.writeSync(2, `\nrun-time error: ${cause}\n`);
    return 1;
  }
}

if (isMainThread) {
  // In these versions a collection during a fast call of WASI aborts the process.
  if (parseInt(process.versions.node, 10) <= 22) {
    require('node:v8').setFlagsFromString('--no-turbo-fast-api-calls');
  }
  new Worker(__filename, {
    workerData: process.argv.slice(2),
    resourceLimits: { stackSizeMb: ENGINE_STACK_MB },
    // Otherwise Node opens the streams for itself, and makes a pipe non-blocking.
    stdout: true,
    stderr: true,
  }).on('exit', (status) => process.exit(status));
} else {
  const [image, ...args] = workerData;
  process.exit(run(image, args));
}

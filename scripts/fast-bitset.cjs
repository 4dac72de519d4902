// Loading fast-bitset sets a global named BitSet. A tiny build runs on the program's own thread, so
// this undoes that. Only methods that vrdf does not call need the global. A program that loads the
// package later gets a new copy, which sets it again.
const path = require.resolve('fast-bitset');
const isLoaded = require.cache[path]?.loaded;
const before = Object.getOwnPropertyDescriptor(globalThis, 'BitSet');
module.exports = require(path);
if (!isLoaded) {
  Reflect.deleteProperty(require.cache, path);
  if (before) Object.defineProperty(globalThis, 'BitSet', before);
  else delete globalThis.BitSet;
}

// What the product uses of mnemonist. Its only ES module loads all its forty structures, which
// takes longer than opening an archive; the single ones can only be required.
exports.Heap = require('mnemonist/heap');
exports.LRUMap = require('mnemonist/lru-map');

// The part of mnemonist.cjs that the reader uses.
exports.LRUMap = require('mnemonist/lru-map');

/** A small writer of HDT, for the variants and the forgeries that no tool would make. */

import CRC32C from 'crc-32/crc32c.js';
import { range } from './structures.js';

function crcOf(bytes, step) {
  return [...bytes].reduce((crc, byte) => range(8).reduce(step, crc ^ byte), 0);
}

const withCrc8 = (bytes) => [
  ...bytes,
  crcOf(bytes, (crc) => (crc & 0x80 ? (crc << 1) ^ 0x107 : crc << 1)),
];

function withCrc32(bytes) {
  const crc = CRC32C.buf(Uint8Array.from(bytes));
  return [...bytes, ...range(4).map((i) => (crc >>> (8 * i)) & 255)];
}

const vbyte = (value) =>
  value < 128 ? [value + 128] : [value % 128, ...vbyte(Math.floor(value / 128))];

function pack(values, width) {
  const bits = values.flatMap((value) =>
    range(width).map((bit) => Math.floor(value / 2 ** bit) % 2),
  );
  return range(Math.ceil(bits.length / 8)).map((byte) =>
    bits.slice(8 * byte, 8 * byte + 8).reduce((sum, bit, i) => sum + (bit << i), 0),
  );
}

/**
 * `triples` are of terms as HDT stores them. It writes what hdt-java does. `forge` may change each
 * piece before it gets its checksum.
 */
export function hdtOf(
  triples,
  {
    order = 'spo',
    blockSize = 16,
    width,
    dictionary = 'dictionaryFour',
    forge = (bytes) => bytes,
  } = {},
) {
  const control = (type, format, properties) => {
    const bytes = forge([
      ...Buffer.from(`$HDT${String.fromCharCode(type)}${format}\0${properties}\0`),
    ]);
    const crc = crcOf(bytes, (value) => (value & 1 ? (value >> 1) ^ 0xa001 : value >> 1));
    return [...bytes, crc & 255, crc >> 8];
  };
  const sequence = (values) => {
    const bits = width ?? 32 - Math.clz32(Math.max(0, ...values));
    return [
      withCrc8(forge([1, bits, ...vbyte(values.length)])),
      withCrc32(forge(pack(values, bits))),
    ];
  };
  const bitmap = (bits) => [
    withCrc8(forge([1, ...vbyte(bits.length)])),
    withCrc32(forge(pack(bits, 1))),
  ];
  const section = (terms) => {
    const [text, pointers] = [[], []];
    terms
      .map((term) => [...Buffer.from(term)])
      .forEach((bytes, i, all) => {
        let shared = 0;
        if (i % blockSize === 0) pointers.push(text.length);
        else {
          while (shared < bytes.length && bytes[shared] === all[i - 1][shared]) shared++;
          text.push(...vbyte(shared));
        }
        for (const byte of [...bytes.slice(shared), 0]) text.push(byte);
      });
    const numbers = [2, ...[terms.length, text.length, blockSize].flatMap(vbyte)];
    return [withCrc8(forge(numbers)), sequence([...pointers, text.length]), withCrc32(forge(text))];
  };

  const [subjects, predicates, objects] = range(3).map(
    (role) => new Set(triples.map((terms) => terms[role])),
  );
  const sections = [
    [...subjects].filter((term) => objects.has(term)),
    [...subjects].filter((term) => !objects.has(term)),
    [...predicates],
    [...objects].filter((term) => !subjects.has(term)),
  ].map((terms) => terms.sort());
  const ids = [[...sections[0], ...sections[1]], sections[2], [...sections[0], ...sections[3]]].map(
    (terms) => new Map(terms.map((term, i) => [term, i + 1])),
  );
  const rows = triples
    .map((terms) =>
      [...order].map((letter) => 'spo'.indexOf(letter)).map((role) => ids[role].get(terms[role])),
    )
    .sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  const endsPair = rows.map((row, i) =>
    Number(row[0] !== rows[i + 1]?.[0] || row[1] !== rows[i + 1]?.[1]),
  );
  const pairs = rows.filter((_, i) => endsPair[i]);
  const iri = (name) => `<http://purl.org/HDT/hdt#${name}>`;
  return Buffer.from(
    [
      control(1, iri('HDTv1'), ''),
      control(2, 'ntriples', 'length=0;'),
      control(3, iri(dictionary), 'elements=0;'),
      sections.map(section),
      control(
        4,
        iri('triplesBitmap'),
        `order=${['spo', 'sop', 'pso', 'pos', 'osp', 'ops'].indexOf(order) + 1};`,
      ),
      bitmap(pairs.map((row, i) => Number(row[0] !== pairs[i + 1]?.[0]))),
      bitmap(endsPair),
      sequence(pairs.map((row) => row[1])),
      sequence(rows.map((row) => row[2])),
    ].flat(4),
  );
}

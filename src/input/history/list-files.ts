/** Lists the RDF files of a folder or of a tar file. */

import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { VrdfError } from '../../errors.js';
import { type Chunks, copied, readFileChunks } from '../document/bytes/chunks.js';
import { tarMembers } from '../document/bytes/tar.js';
import { glance } from '../document/content.js';
import type { Document } from '../document/document.js';
import {
  baseName,
  hasVagueName,
  isCompressedName,
  isHidden,
  isTarName,
  syntaxOfName,
} from '../document/file-names.js';
import { evidentSyntax } from '../document/syntax/sniff.js';
import { MANIFEST_NAME } from './manifest.js';
import type { Entry, Listing } from './step.js';

/** Undefined for a file that is not RDF. */
async function classify(name: string, open: () => Chunks): Promise<Entry['syntax'] | undefined> {
  if (isTarName(name)) return 'tar';
  const named = syntaxOfName(name);
  if (
    named ||
    !(hasVagueName(name) || isCompressedName(name)) ||
    baseName(name) === MANIFEST_NAME
  ) {
    return named;
  }
  return glance(name, open(), {}, ({ head }) => evidentSyntax(head));
}

export function fileDocument(path: string, name = path): Document {
  return { name, origin: { kind: 'file', path }, size: statSync(path).size };
}

export async function listFolder(folder: string): Promise<Listing> {
  const entries: Entry[] = [];
  let manifest: string | undefined;
  const walk = async (inside: string, ancestors: readonly string[]): Promise<void> => {
    const real = realpathSync(join(folder, inside));
    if (ancestors.includes(real)) return;
    for (const item of readdirSync(real, { withFileTypes: true })) {
      if (isHidden(item.name)) continue;
      const path = posix.join(inside, item.name);
      const file = join(folder, path);
      const kind = item.isSymbolicLink() ? statSync(file, { throwIfNoEntry: false }) : item;
      if (kind?.isDirectory()) await walk(path, [...ancestors, real]);
      else if (path === MANIFEST_NAME) manifest = readFileSync(file, 'utf8');
      else {
        const syntax = await classify(file, () => readFileChunks(file));
        if (syntax) entries.push({ path, document: fileDocument(file), syntax });
      }
    }
  };
  await walk('', []);
  return { name: folder, entries, manifest };
}

async function textOf(chunks: Chunks): Promise<string> {
  const parts: Buffer[] = [];
  for await (const chunk of copied(chunks)) parts.push(chunk);
  return Buffer.concat(parts).toString();
}

/** Reads the whole file, so that one that is cut short is refused before any work is done. */
export async function listTar(tar: Document, signal: AbortSignal): Promise<Listing> {
  const files = new Map<string, Entry>();
  const links = new Map<string, string>();
  const manifests = new Map<string, string>();
  const tidy = (name: string): string => posix.normalize(`/${name}`).slice(1);
  try {
    for await (const { index, name, type, target, size, chunks } of tarMembers(
      tar.origin.path,
      () => signal.throwIfAborted(),
    )) {
      const path = tidy(name);
      if (path.split('/').some(isHidden)) continue;
      if (target) {
        links.set(
          path,
          tidy(type === 'symlink' ? posix.join(posix.dirname(path), target) : target),
        );
      } else if (baseName(path) === MANIFEST_NAME) manifests.set(path, await textOf(chunks));
      else if (type === 'file' || type === 'contiguous-file') {
        const origin = { kind: 'tar', path: tar.origin.path, member: index } as const;
        const document = { name: `${tar.name}/${path}`, origin, size };
        const syntax = await classify(document.name, () => chunks);
        if (syntax) files.set(path, { path, document, syntax });
      }
    }
  } finally {
    signal.throwIfAborted();
  }
  for (const [path, target] of links) {
    const entry = files.get(target);
    if (entry) {
      files.set(path, {
        ...entry,
        path,
        document: { ...entry.document, name: `${tar.name}/${path}` },
      });
    } else if (syntaxOfName(path)) {
      throw new VrdfError(
        'BAD_INPUT',
        `${tar.name}: its link ${path} leads to no RDF file in it. Pack it with tar -h.`,
      );
    }
  }
  // Most tar files wrap everything in one folder, which is no version.
  const paths = [...files.keys()];
  const top = /^[^/]*\//.exec(paths[0] ?? '')?.[0] ?? '';
  const wrapper = paths.every((path) => path.startsWith(top)) ? top : '';
  const entries = [...files.values()].map((entry) => ({
    ...entry,
    path: entry.path.slice(wrapper.length),
  }));
  return { name: tar.name, entries, manifest: manifests.get(wrapper + MANIFEST_NAME) };
}

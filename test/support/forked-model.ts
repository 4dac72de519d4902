/** The naive model with parents and periods. Each view of it is a plain `Model`. */

import { Model } from './model.js';

function modelOf(versions) {
  const model = new Model();
  for (const lines of versions) model.change([...model.triples.keys()], lines);
  return model;
}

export class ForkedModel {
  /** Each has its lines, and its parent. */
  versions = [];
  heads = new Map();

  /** Without a `parent`, it follows the branch's head. */
  add(branch, lines, parent = this.heads.get(branch)) {
    const version = { lines, parent };
    this.versions.push(version);
    this.heads.set(branch, version);
    return version;
  }

  lineOf(branch) {
    const line = [];
    for (let own = this.heads.get(branch); own; own = own.parent) line.unshift(own);
    return line;
  }

  branch(name) {
    return modelOf(this.lineOf(name).map(({ lines }) => lines));
  }
}

const REIFIES = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>';

/** The model as of a year. Its periods have years for their bounds, and no other value. */
export function validIn(model, year, [from, through]) {
  const yearsOf = (quads, node, predicate) =>
    quads.filter(([s, p]) => s === node && p === predicate).map(([, , o]) => Number(o.slice(1, 5)));
  const versions = Array.from({ length: model.size }, (_, version) => {
    const lines = model.mat({}, version);
    const quads = lines.map((line) => model.triples.get(line).terms);
    const has = (terms) => quads.some((own) => own.join() === terms.join());
    return lines.filter((_, i) => {
      const [s, p, o, g] = quads[i];
      const reifiers = quads.filter(
        ([, predicate, object, graph]) =>
          predicate === REIFIES &&
          object === `<<( ${s} ${p} ${o} )>>` &&
          (graph === g || !has([s, p, o, graph])),
      );
      const periods = [g, ...reifiers.map(([node]) => node)]
        .map((node) => [yearsOf(quads, node, from), yearsOf(quads, node, through)])
        .filter((bounds) => bounds.flat().length > 0);
      const contains = ([starts, ends]) =>
        (starts.length === 0 || Math.min(...starts) <= year) &&
        (ends.length === 0 || Math.max(...ends) >= year);
      return periods.length === 0 || periods.some(contains);
    });
  });
  return modelOf(versions);
}

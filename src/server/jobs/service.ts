/** The SPARQL service description: the endpoint, its data set, and the versions of the main branch. */

import type * as Rdf from '@rdfjs/types';
import { formatInstant, parseDate } from '../../common/dates.js';
import { formatCount } from '../../common/units.js';
import { PUBLISHED_ARCHIVE } from '../../explorer/archive-name.js';
import type { VersionInfo } from '../../format/version-table.js';
import type { Store } from '../../query/store.js';
import { unreadableWarning } from '../../query/unreadable.js';
import { faultyRows, rowAt } from '../../query/version-lookup.js';
import { XSD } from '../../terms/canonical.js';
import { factory } from '../../terms/to-rdfjs.js';
import { about } from './descriptions.js';
import { type Answer, legible, type ServiceJob, wholeAnswer } from './job.js';

const RESULT_FORMATS = ['JSON', 'XML', 'CSV', 'TSV'].map((name) => `SPARQL_Results_${name}`);
/** Some clients fetch the description before every query, so it must stay small. */
const LISTED_VERSIONS = 1000;

function textOf(text: string | null | undefined): Rdf.Term[] {
  return text ? [factory.literal(legible(text))] : [];
}

function timeOf({ date }: VersionInfo): Rdf.Term[] {
  const time = parseDate(date ?? '')?.first;
  if (time === undefined) return [];
  return [factory.literal(formatInstant(time), factory.namedNode(`${XSD}dateTime`))];
}

/** A version has the name that queries use, and the predicates of the graph of versions. */
function aboutVersion(version: VersionInfo, root: string): Rdf.Term[][] {
  const { index, label, author, message, triples } = version;
  const name = `version:${index}`;
  return about(name, {
    'rdf:type': ['void:Dataset', 'sd:NamedGraph'],
    'sd:name': name,
    'rdfs:label': textOf(label),
    'prov:generatedAtTime': timeOf(version),
    'prov:wasRevisionOf': index > 0 ? `version:${index - 1}` : [],
    'dct:creator': textOf(author),
    'rdfs:comment': textOf(message),
    'void:triples': triples,
    'void:dataDump': `${root}at/${name}/data`,
    'void:sparqlEndpoint': `${root}at/${name}/sparql`,
  });
}

export function describeService({ versions, graphs }: Store, job: ServiceJob): Answer {
  const { root, endpoint, title, version, type } = job;
  const [dataset, graph] = [`${endpoint}#dataset`, `${endpoint}#default-graph`];
  const listed = versions.rows.slice(-LISTED_VERSIONS);
  const names = listed.map(({ index }) => `version:${index}`);
  const { triples } = rowAt(versions, version);
  const rows = [
    ...about(endpoint, {
      'rdf:type': 'sd:Service',
      'sd:endpoint': endpoint,
      'sd:supportedLanguage': 'sd:SPARQL11Query',
      'sd:resultFormat': [...RESULT_FORMATS, 'Turtle', 'N-Triples', 'RDF_XML', 'JSON-LD'].map(
        (name) => `formats:${name}`,
      ),
      'sd:defaultDataset': dataset,
    }),
    ...about(dataset, {
      'rdf:type': ['sd:Dataset', 'void:Dataset'],
      'dct:title': textOf(title),
      'dct:source': root + PUBLISHED_ARCHIVE,
      'void:sparqlEndpoint': endpoint,
      'void:dataDump': `${root}at/version:${version}/data`,
      'void:triples': triples,
      'sd:defaultGraph': graph,
      'sd:namedGraph': names,
      'dct:hasVersion': names,
    }),
    // The count of a version includes its named graphs.
    ...about(graph, { 'rdf:type': 'sd:Graph', 'void:triples': graphs ? [] : triples }),
    ...listed.flatMap((row) => aboutVersion(versions.describe(row), root)),
  ];
  const warnings = [
    unreadableWarning(faultyRows(versions), [version]),
    listed.length < versions.count &&
      `only the last ${formatCount(listed.length)} of ${formatCount(versions.count)} versions are listed. Query the graph <urn:vrdf:versions> for all.`,
  ];
  return { ...wholeAnswer(type, rows), warnings: warnings.flatMap((text) => text || []) };
}

/** The end of each command's `--help`. */
export const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  vrdf: ['build releases/ -o data.vrdf', 'diff data.vrdf --from latest~1', 'serve data.vrdf'],
  build: [
    'build v1.ttl v2.ttl v3.ttl -o data.vrdf',
    'build --git path/to/repository ontology.ttl -o data.vrdf',
    'build releases/ --dry-run',
  ],
  append: [
    'append data.vrdf v4.ttl --label 4.0 --date 2024-06-01',
    'append data.vrdf changes.rdfp --quick',
  ],
  compact: ['compact data.vrdf'],
  merge: ['merge 2023.vrdf 2024.vrdf -o all.vrdf'],
  label: ['label data.vrdf latest --label 4.0 --date 2024-06-01'],
  info: ['info data.vrdf'],
  versions: ['versions data.vrdf', 'versions data.vrdf --equal latest'],
  branches: ['branches data.vrdf', "branches data.vrdf '?s a owl:Class' --at 2020-01-01"],
  blame: ['blame data.vrdf schema:Person'],
  log: ['log data.vrdf schema:Person', "log data.vrdf '?s a owl:Class' --limit 3"],
  search: ['search data.vrdf birth', "search data.vrdf 'date of' --at 2020-01-01"],
  summary: ['summary data.vrdf', 'summary data.vrdf --from latest~1'],
  mat: [
    "mat data.vrdf '?s rdfs:label ?label' --at 2020-01-01",
    'mat data.vrdf --format turtle > latest.ttl',
  ],
  diff: [
    'diff data.vrdf --from latest~1',
    'diff data.vrdf --from 0 --to latest --stat',
    'diff data.vrdf --from latest~1 --format markdown > notes.md',
    'diff old.ttl new.ttl',
    'diff --git . ontology.ttl --from main --since-fork --fail-on removed,renamed',
  ],
  ver: ["ver data.vrdf 'schema:Person ? ?'"],
  changes: ["changes data.vrdf '?s a owl:Class'"],
  sparql: [
    "sparql data.vrdf 'SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g'",
    'sparql data.vrdf query.rq --at 0 --format csv',
  ],
  serve: ['serve data.vrdf', 'serve data.vrdf --host 0.0.0.0 --port 8080 --timeout 10'],
  publish: ['publish data.vrdf -o site/'],
  export: ['export data.vrdf -o dumps/ --gzip', 'export data.vrdf -o patches/ --layout patch'],
  verify: ['verify data.vrdf'],
};

/** The inputs from which release 2 built the archives in ../fixtures/release-2. Never change them. */
import { repository } from './tools.js';

const PREFIX = '@prefix : <http://example.org/> .\n';
const trees = (...names) =>
  PREFIX + names.map((name) => `:${name} a :Tree ; :leaf [ :of "${name}" ] .\n`).join('');

export const RELEASES = {
  'trees-2024-01-15.ttl': trees('Oak'),
  'trees-2024-02-15.ttl': trees('Oak', 'Elm'),
  'trees-2024-03-15.ttl': trees('Elm', 'Ash'),
  'trees-2024-04-15.ttl': trees('Oak', 'Ash'),
};

export const GRAPHS = {
  '1.0.trig': `${PREFIX}:wood { :Oak a :Tree } :park { :Oak a :Tree ; :age 90 } :Oak :name "oak"@en .`,
  '1.1.trig': `${PREFIX}:wood { :Oak a :Tree . :Elm a :Tree } _:g { :Oak :age 91 }`,
};

/** Its commits have fixed dates and authors, and so fixed hashes. The third cannot be read. */
export function taggedRepository() {
  const made = repository();
  made.commit({ 'trees.ttl': trees('Oak') });
  made.git('tag', 'v1.0');
  made.git('tag', 'stable');
  made.commit({ 'trees.ttl': trees('Oak', 'Elm') });
  made.commit({ 'trees.ttl': 'Ontology(<http://example.org/trees>)\n' });
  made.commit({ 'trees.ttl': trees('Elm', 'Ash') });
  made.git('tag', '-a', 'v2.0', '-m', 'release');
  return made;
}

/** The inputs from which release 1 built the archives in ../fixtures/blank-nodes. Never change them. */
import { repository } from './tools.js';

const PREFIX = '@prefix : <http://example.org/> .\n';
const bikes = (gears) => `${PREFIX}
:bike :part [ a :Wheel ], [ a :Wheel ], [ a :Gearbox ; :ratios ( ${gears} ) ] ; :owner _:ann .
_:ann :name "Ann" .
`;
const SHOPS = `${PREFIX}:shop :address [ :street "Mill Lane" ] ; :owner _:ann . _:ann :name "Another Ann" .\n`;
const PARTS = `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">
  <r:Description r:about="http://example.org/bike"><part><Wheel/></part></r:Description>
</r:RDF>`;

export const ONE_FILE = { 'v1.ttl': bikes('1 2'), 'v2.ttl': bikes('1 2 3') };

export const SEVERAL_FILES = {
  'v1/bikes.ttl': bikes('1 2'),
  'v1/shops.ttl': SHOPS,
  'v2/bikes.ttl': bikes('1 2 3'),
  'v2/shops.ttl': SHOPS,
  'v2/more/parts.rdf': PARTS,
};

/** Its commits have fixed dates and authors, and so fixed hashes. */
export function fixtureRepository() {
  const made = repository();
  made.commit({ 'data/bikes.ttl': bikes('1 2') });
  made.commit({ 'data/shops.ttl': SHOPS });
  made.git('tag', 'v1');
  made.commit({ 'data/bikes.ttl': bikes('1 2 3'), 'data/more/parts.rdf': PARTS });
  return made;
}

/** Three releases of a small vocabulary, with what is hard to show: markup, a script's IRI, a long text, blank nodes. */

export const MARKUP = '<img src=x onerror=window.injected=1>';
export const LONG_TEXT = `${'A dog barks. '.repeat(40)}The end.`;
export const ZOO = 'http://example.org/zoo#';

const START = `@prefix zoo: <${ZOO}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
zoo:Animal a owl:Class ; rdfs:label "Animal"@en, "Tier"@de .\n`;
const DODO = 'zoo:Dodo a owl:Class ; rdfs:label "Dodo" ; rdfs:subClassOf zoo:Animal .\n';
const dog = (label, more = '') =>
  `zoo:Dog a owl:Class ; rdfs:label "${label}" ; rdfs:subClassOf zoo:Animal ${more} .\n`;
const LEGS = '; rdfs:subClassOf [ owl:onProperty zoo:legs ; owl:oneOf ( 3 4 ) ]';

export const RELEASES = {
  'a.ttl': START + dog('Dgo') + DODO,
  'b.ttl': START + dog('Dog', LEGS),
  'c.ttl': `${START + dog('Dog', `${LEGS} ; rdfs:comment "${LONG_TEXT}"`) + DODO}
    <javascript:window.injected=1> a owl:Class ; rdfs:label "${MARKUP}" ; rdfs:seeAlso zoo:Dog .`,
  'vrdf-manifest.json': JSON.stringify([
    { label: '1.0', date: '2020-01-01' },
    { label: '2.0', date: '2021-01-01' },
    { label: '<b>3.0</b>', date: '2022-01-01T10:00:00Z' },
  ]),
};

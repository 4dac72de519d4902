/** OBO's IDs: `RO:0002211` stands for `http://purl.obolibrary.org/obo/RO_0002211`. */

export const OBO = 'http://purl.obolibrary.org/obo/';

const OBO_IRI = /^http:\/\/purl\.obolibrary\.org\/obo\/([A-Za-z][A-Za-z\d_]*)_([A-Za-z]{0,3}\d+)$/;

export function namespaceOfIdSpace(idSpace: string): string {
  return `${OBO}${idSpace}_`;
}

export function oboIdOf(iri: string): { idSpace: string; local: string } | undefined {
  const match = OBO_IRI.exec(iri);
  return match ? { idSpace: match[1], local: match[2] } : undefined;
}

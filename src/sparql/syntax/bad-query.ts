import { VrdfError } from '../../common/vrdf-error.js';

export function badQuery(cause: string): VrdfError {
  return new VrdfError('BAD_QUERY', `bad query: ${cause}`);
}

import { messageOf } from '../common/errors.js';
import { type ErrorCode, VrdfError } from '../common/vrdf-error.js';

/** A request that is not answered, with its HTTP status and the cause in words. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    /** Only for the server's log, as it may contain the server's paths. */
    readonly detail?: string,
  ) {
    super(message);
  }
}

const STATUS_OF_CODE: Partial<Record<ErrorCode, number>> = {
  BAD_QUERY: 400,
  BAD_PATTERN: 400,
  BAD_VERSION: 404,
  BAD_OPTION: 406,
  LIMIT: 422,
};

export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof VrdfError && error.code !== 'IO') {
    return new Refusal(STATUS_OF_CODE[error.code] ?? 500, error.message);
  }
  // Express sets `status` on the errors that it finds in a request.
  const { status = 500 } = error as { status?: number };
  if (status < 500) return new Refusal(status, `bad request: ${messageOf(error)}.`);
  return new Refusal(
    500,
    'the server failed. Its log has the cause.',
    `a request failed: ${messageOf(error)}`,
  );
}

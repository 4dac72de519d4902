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

  /** Whether the same request may succeed later. */
  get mayPass(): boolean {
    return this.status === 503;
  }
}

/** A query that ran out of time would do so again, so its client is not invited to retry. */
export class Overtime extends Refusal {
  constructor(milliseconds: number) {
    super(
      503,
      `the query took longer than this server's limit of ${milliseconds / 1000} s. Narrow it.`,
    );
  }

  override get mayPass(): boolean {
    return false;
  }
}

export function beingReplaced(): Refusal {
  return new Refusal(503, 'the archive is being replaced. Try again soon.');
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
  return new Refusal(
    500,
    'the server failed. Its log has the cause.',
    `a request failed: ${messageOf(error)}`,
  );
}

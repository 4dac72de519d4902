/** Several sections hold JSON. */

import { CorruptError } from '../../succinct/buffers/bytes.js';

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export function parseJsonObject(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isObject(value)) return value;
  } catch {
    // Reported below, like any other value that is no object.
  }
  throw new CorruptError('its notes are not a JSON object');
}

/** How much the random tests do, and with which cases. See "Checks" in docs/development.md. */

/** Whether the slowest tests run too, as they do in CI. */
export const THOROUGH = Boolean(process.env.VRDF_THOROUGH);
export const SEED = Number(process.env.VRDF_SEED ?? 20261219);
const SCALE = Number(process.env.VRDF_SCALE ?? (THOROUGH ? 1 : 1 / 8));

/** The number of runs for a test that makes `inCi` of them in CI. */
export const runs = (inCi) => Math.ceil(inCi * SCALE);

/** The cases of a list that are due: all in CI, and otherwise an even share. */
export const shareOf = (cases) => cases.filter((_, i) => runs(i + 1) > runs(i));

/**
 * The compiled kernel in hexadecimal, which gzip shrinks more than base 64. The build generates this module
 * and puts it into every bundle.
 */
declare module '#dictionary-kernel' {
  const code: string;
  export default code;
}

/**
 * For the compiler of AssemblyScript: inlines each function that follows the comment `// inline`.
 * Node 20 inlines no WebAssembly, and the language's own decorator is no TypeScript to the linter.
 */
import { DecoratorFlags } from 'assemblyscript';

export default class Inline {
  afterInitialize(program) {
    for (const element of program.elementsByName.values()) {
      const range = element.declaration?.range;
      if (range?.source.text.endsWith('// inline\n', range.start)) {
        element.decoratorFlags |= DecoratorFlags.Inline;
      }
    }
  }
}

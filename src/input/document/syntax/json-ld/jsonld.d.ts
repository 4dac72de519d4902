/** The part of jsonld.js that is used. */
declare module 'jsonld' {
  export interface Event {
    readonly code: string;
    readonly details: Record<string, unknown>;
  }

  export interface Options {
    readonly base?: string;
    readonly processingMode?: string;
    documentLoader?(url: string): Promise<{ documentUrl: string; document: unknown; tag?: string }>;
    eventHandler?(call: { event: Event }): void;
  }

  export interface ActiveContext {
    mappings: Map<string, unknown>;
    protected: object;
    inverse: unknown;
    previousContext?: ActiveContext;
    clone(this: ActiveContext): ActiveContext;
    revertToPreviousContext(this: ActiveContext): ActiveContext;
  }

  const jsonld: {
    expand(document: unknown, options: Options): Promise<unknown[]>;
    processContext(active: null, local: null, options: Options): Promise<ActiveContext>;
  };
  export default jsonld;
}

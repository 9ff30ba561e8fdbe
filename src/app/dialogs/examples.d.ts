declare module 'virtual:examples' {
  export interface Example {
    /** Its address under the app's. */
    readonly file: string;
    readonly title: string;
    readonly description: string;
    readonly nodeCount: number;
  }

  export const examples: readonly Example[];
}

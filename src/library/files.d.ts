declare module 'virtual:library' {
  /** What a file of public/library says of itself. */
  export interface LibraryFile {
    /** Its name, without `.svg`. */
    readonly id: string;
    readonly name: string;
    readonly description: string;
    readonly group: string;
    /** A kit plays a drum for each key, and `unpitched` is an instrument that keys make higher with no clear note. */
    readonly role: 'instrument' | 'unpitched' | 'kit' | 'effect';
    readonly keywords: readonly string[];
    /** The General MIDI programs that it plays, counted from 0. For a kit, those of the drum channel. */
    readonly programs: readonly number[];
    /** The names of its inlets. */
    readonly inputs: readonly string[];
    /** Fetches the patch, without its pictures. */
    read(): Promise<string>;
  }

  export const files: readonly LibraryFile[];
}

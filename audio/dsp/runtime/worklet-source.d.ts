/** A module and all that it imports, bundled into one script. See scripts/audio-plugins.ts. */
declare module '*?worklet' {
  const source: string;
  export default source;
}

declare module 'virtual:player-script' {
  /** All of `inkpatch/player` as one script with no imports. */
  const script: string;
  export default script;
}

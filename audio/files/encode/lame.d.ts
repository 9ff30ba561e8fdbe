declare module 'wasm-media-encoders/wasm/mp3?url&inline' {
  /** LAME as WebAssembly, in a data URL. */
  const url: string;
  export default url;
}

/**
 * The app's Content-Security-Policy, for its meta tag and for the header. The worklet loads from a
 * `blob:` URL and compiles WebAssembly. Drawings bring inline styles. Style sheets, pictures, fonts and
 * media may come from elsewhere, and the app itself holds those back until the user agrees.
 */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' blob: 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline' http: https:",
  "img-src 'self' blob: data: http: https:",
  "font-src 'self' data: http: https:",
  "media-src 'self' blob: http: https:",
  "connect-src 'self' blob:",
  "worker-src 'self' blob:",
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

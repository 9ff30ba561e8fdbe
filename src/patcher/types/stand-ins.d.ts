/** Written at build time by scripts/node-plugins.ts. */
declare module 'virtual:node-stand-ins' {
  export const standIns: readonly import('../../../audio/node-type.ts').NodeType[];
}

// Served as inkpatch.js: what a module of node types gets when it imports "inkpatch" in the app.

export * from '../../audio/dsp/tools/index.ts';
export * from '../patcher/index.ts';

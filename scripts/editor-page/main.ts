import * as preact from 'preact';
import * as inkpatch from '../../src/editor/index.ts';

declare global {
  interface Window {
    inkpatch: typeof inkpatch;
    preact: typeof preact;
    editor: inkpatch.Editor;
  }
}

Object.assign(window, { inkpatch, preact });

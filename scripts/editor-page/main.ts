import * as preact from 'preact';
import * as inkpatch from '../../src/editor/index.ts';

import { Inspection } from './inspection.ts';

declare global {
  interface Window {
    inkpatch: typeof inkpatch;
    preact: typeof preact;
    editor: inkpatch.Editor;
    Inspection: typeof Inspection;
  }
}

Object.assign(window, { inkpatch, preact, Inspection });

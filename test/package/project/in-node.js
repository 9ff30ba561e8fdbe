import { readFileSync } from 'node:fs';
import { Patcher } from 'inkpatch';
import { SvgEditor } from 'inkpatch/editor';
import { renderPatch } from 'inkpatch/player';
import { nodeSuite } from 'inkpatch/testing';
import nodes from './my-nodes.js';

// The page runs the whole suite, which is quicker there.
for (const type of nodes) await nodeSuite(type)[0].run();

const buffer = await renderPatch(readFileSync('song.svg'), { seconds: 0.1, nodes });
console.log(typeof Patcher, typeof SvgEditor, Math.max(...buffer.getChannelData(0)).toFixed(2));

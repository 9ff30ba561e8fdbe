import { mountPatcher } from 'inkpatch';
import { mountEditor } from 'inkpatch/editor';
import { renderPatch } from 'inkpatch/player';
import { parseSvg, serializeSvg } from 'inkpatch/svg';
import { nodeSuite } from 'inkpatch/testing';
import nodes from './my-nodes.js';
import song from './song.svg?raw';

mountPatcher(document.querySelector('#patcher'), { text: song, nodes });
mountEditor(document.querySelector('#editor'), {
  text: serializeSvg(parseSvg('<svg><circle r="20"/></svg>')),
});

const checks = nodes.flatMap((type) => nodeSuite(type));
for (const check of checks) await check.run();
document.body.dataset.checksPassed = checks.length;

const buffer = await renderPatch(song, { seconds: 0.1, nodes });
document.querySelector('output').textContent = Math.max(...buffer.getChannelData(0)).toFixed(2);

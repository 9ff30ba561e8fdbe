import { mountPatcher } from 'inkpatch';
import { mountEditor } from 'inkpatch/editor';
import { renderPatch } from 'inkpatch/player';
import { parseSvg, serializeSvg } from 'inkpatch/svg';
import nodes from './my-nodes.js';
import song from './song.svg?raw';

mountPatcher(document.querySelector('#patcher'), { text: song, nodes });
mountEditor(document.querySelector('#editor'), {
  text: serializeSvg(parseSvg('<svg><circle r="20"/></svg>')),
});

renderPatch(song, { seconds: 0.1, nodes }).then((buffer) => {
  document.querySelector('output').textContent = Math.max(...buffer.getChannelData(0)).toFixed(2);
});

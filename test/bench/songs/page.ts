import { h, render } from 'preact';
import { createPatcher } from '../../../src/patcher/create-patcher.ts';
import { PatcherView } from '../../../src/patcher/patcher-view.tsx';
import { painted } from '../canvas/grid.ts';

const patcher = createPatcher();
render(h(PatcherView, { patcher }), document.body);

/** The time includes reading the text, but not fetching the code. */
window.openSong = async (text) => {
  await patcher.timeline.open();
  const start = performance.now();
  patcher.load(text);
  await painted(() => document.querySelector('.ink-clip-notes') !== null);
  return performance.now() - start;
};

window.refuseSong = async (text) => {
  await patcher.timeline.open();
  const start = performance.now();
  try {
    patcher.load(text);
  } catch (error) {
    if (/over the limit/.test(error.message)) return performance.now() - start;
  }
  throw new Error('The song was not refused.');
};

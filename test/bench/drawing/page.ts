import { h, render } from 'preact';
import { Take } from '../../../audio/testing/take.ts';
import { SourcePane } from '../../../src/editor/index.ts';
import { createPatcher } from '../../../src/patcher/create-patcher.ts';
import { PatcherView } from '../../../src/patcher/patcher-view.tsx';
import { sourceProps } from '../../../src/patcher/text/source-props.ts';
import { renderPatch } from '../../../src/player/index.ts';

window.perform = async (text) => {
  const patcher = createPatcher({ text });
  patcher.performing.value = true;
  render(h(PatcherView, { patcher }), document.body);
  await patcher.play();
};

window.openSource = (text) => {
  window.patcher = createPatcher({ text });
  render(h(SourcePane, sourceProps(window.patcher)), document.body);
};

window.timeRender = async (text, seconds) => {
  const start = performance.now();
  const buffer = await renderPatch(text, { seconds });
  return { milliseconds: performance.now() - start, level: new Take(buffer.getChannelData(0), 48_000).rms };
};

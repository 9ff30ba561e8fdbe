import { h, render } from 'preact';
import { connect } from '../../../graph/edits/wiring.ts';
import { createPatcher } from '../../../src/patcher/create-patcher.ts';
import { PatcherView } from '../../../src/patcher/patcher-view.tsx';
import { cable, node, patchText } from '../../graph/small-patch.ts';
import { grid, painted } from './grid.ts';

let patcher = createPatcher();

function mount(text) {
  patcher = createPatcher({ text });
  render(h(PatcherView, { patcher }), document.body);
}

const gridLines = ({ nodes, cables }, type) => [
  ...cables.map(({ from, to }) => cable(`${from}>${to}`)),
  ...nodes.map(({ id, x, y }) => node(id, type, `transform="translate(${x} ${y})"`)),
];

/** The time includes reading the text. */
window.show = async (count) => {
  const layout = grid(count);
  const text = patchText(gridLines(layout, 'gain'));
  const start = performance.now();
  mount(text);
  await painted(
    () => document.querySelectorAll('[data-elementtype=connector]').length === layout.cables.length,
  );
  return performance.now() - start;
};

window.closeInOn = (id) =>
  patcher.editor.view.show(patcher.editor.boundsOf(patcher.patch.node(id).element), 1);

window.lookAway = () => patcher.editor.view.panBy({ x: 100_000, y: 0 });

window.play = async (text) => {
  mount(text);
  await patcher.play();
};

/** Plays `count` modular nodes that all reach the output, and times how long a new cable takes to be heard there. */
window.timeCable = async (count, repeats) => {
  const layout = grid(count - 2);
  const ends = layout.nodes.filter(({ id }) => !layout.cables.some(({ from }) => from === id));
  const extra = [node('tone', 'vco'), node('out', 'output'), ...ends.map(({ id }) => cable(`${id}>out`))];
  await window.play(patchText(gridLines(layout, 'vca'), extra));
  const { editor, patch } = patcher;
  const engine = patcher.sound.engine.value;
  const analyser = engine.output.connect(engine.context.createAnalyser());
  const samples = new Float32Array(analyser.fftSize);
  const until = async (sounds) => {
    do {
      await new Promise((resolve) => setTimeout(resolve, 1));
      analyser.getFloatTimeDomainData(samples);
    } while (samples.some((sample) => Math.abs(sample) > 1e-3) !== sounds);
  };

  const times = [];
  // Each time to another node, so that no compiled code can be used again.
  for (const { id } of layout.nodes.slice(1, 1 + repeats)) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    const start = performance.now();
    editor.edit((edit) => connect(edit, patch, { node: 'tone', port: 'out' }, { node: id, port: 'in' }));
    await until(true);
    times.push(performance.now() - start);
    editor.undo();
    await until(false);
  }
  return times;
};

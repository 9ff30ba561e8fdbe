// The app itself, with a hand on its patcher, which the built page does not give out.
import '../../src/app/app.css';
import { h, render } from 'preact';
import { createApp } from '../../src/app/create-app.ts';
import { Shell } from '../../src/app/shell.tsx';
import { cable, node, patchText } from '../graph/small-patch.ts';
import { compareWithFresh, lasting, pause } from './compare.ts';
import { randomEdits } from './random-edits.ts';

const BASELINE = patchText(
  node('tone', 'vco'),
  node('level', 'gain'),
  node('out', 'output'),
  ['tone>level', 'level>out*0.1'].map(cable),
);

const app = createApp([]);
const { patcher } = app.workspace;
const { editor, sound } = patcher;
render(h(Shell, { app }), document.body);

let edit = randomEdits(patcher, 1);
let baselineNodes = 0;

async function open(text) {
  app.workspace.beginSaving()(app.workspace.home.value ?? {});
  await app.opener.open('soak.svg', text);
  await patcher.play();
}

/** With nothing in view or selected, the patcher holds no probes of its own. */
async function lookAway() {
  editor.select([]);
  patcher.hovered.value = undefined;
  editor.view.panBy({ x: 100_000, y: 0 });
  // The canvas drops what is out of view once the camera has come to rest, and probes go a frame later.
  await lasting(() => [...document.querySelectorAll('[data-node-id]')]);
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  await sound.engine.value.settled();
}

window.soak = {
  async start(seed) {
    // The app fetches these when they are first used, which would pass for a leak.
    await Promise.all([import('../../audio/nodes/index.ts'), import('../../src/timeline/index.tsx')]);
    edit = randomEdits(patcher, seed);
    await open(BASELINE);
    await lookAway();
    baselineNodes = sound.engine.value.audioNodeCount;
  },

  /** Makes `count` attempts that change the patch, and returns all that is wrong afterwards. */
  async run(count) {
    const engine = sound.engine.value;
    const analyser = engine.output.connect(engine.context.createAnalyser());
    const samples = new Float32Array(analyser.fftSize);
    const problems = new Set();
    for (let made = 0; made < count; ) {
      const before = editor.revision.value;
      await edit();
      if (editor.revision.value !== before) made++;
      await pause(0);
      analyser.getFloatTimeDomainData(samples);
      if (!samples.every((sample) => Math.abs(sample) <= 1))
        problems.add('The output is NaN or beyond full scale.');
      if (editor.mode.value !== 'none') problems.add(`The mode is stuck at ${editor.mode.value}.`);
      if (sound.failure.value) problems.add(sound.failure.value.stack);
    }
    engine.output.disconnect(analyser);
    if (/NaN|Infinity|undefined/.test(patcher.text()))
      problems.add('The file holds a value that is no number.');
    await lookAway();
    const comparison = await compareWithFresh(patcher);
    return { ...comparison, problems: [...problems, ...comparison.problems], text: editor.text() };
  },

  reopen: () => open(patcher.text()),

  /** Goes back to the first patch in the same engine, which should then hold what it held at first. */
  async returnToBaseline() {
    editor.load(patcher.parse(BASELINE));
    // Preact keeps one earlier tree for each component until its parent renders again. That is no leak, as it
    // does not grow, but its size depends on what happened to be showing.
    for (const view of [null, h(Shell, { app })]) render(view, document.body);
    await lookAway();
    return lasting(() => {
      const count = sound.engine.value.audioNodeCount;
      return count === baselineNodes ? [] : [`It holds ${count} audio nodes, and at first ${baselineNodes}.`];
    });
  },
};

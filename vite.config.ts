import { defineConfig } from 'vite';
import { patchedAudioContext, workletAsText } from './scripts/audio-plugins.ts';
import { libraryFiles } from './scripts/library-plugin.ts';
import { nodeStandIns } from './scripts/node-plugins.ts';

export default defineConfig({
  base: './',
  plugins: [workletAsText(), patchedAudioContext(), nodeStandIns(), libraryFiles()],
  // For older targets light-dark() is rewritten, and then no longer follows a theme that a script sets.
  build: { outDir: 'dist/app', cssTarget: ['chrome123', 'firefox120', 'safari17.5'] },
});

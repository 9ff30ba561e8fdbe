import { defineConfig } from 'vite';
import { withoutCycleSearch, workletAsText } from './scripts/audio-plugins.ts';

export default defineConfig({
  base: './',
  plugins: [workletAsText(), withoutCycleSearch()],
  // For older targets light-dark() is rewritten, and then no longer follows a theme that a script sets.
  build: { outDir: 'dist/app', cssTarget: ['chrome123', 'firefox120', 'safari17.5'] },
});

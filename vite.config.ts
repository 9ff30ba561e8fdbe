import { defineConfig } from 'vite';
import { withoutCycleSearch, workletAsText } from './scripts/audio-plugins.ts';

export default defineConfig({
  base: './',
  plugins: [workletAsText(), withoutCycleSearch()],
  build: { outDir: 'dist/app' },
});

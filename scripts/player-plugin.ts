import { build, type Plugin, type Rolldown } from 'vite';
import { workletAsText } from './audio-plugins.ts';

const PLAYER_SCRIPT = 'virtual:player-script';

/** Gives the whole player as the text of one script, for "Export as a web page". */
export function playerScript(): Plugin {
  return {
    name: 'inkpatch:player-script',
    resolveId: (id) => (id === PLAYER_SCRIPT ? `\0${id}` : undefined),
    async load(id) {
      if (id !== `\0${PLAYER_SCRIPT}`) return undefined;
      const [{ output }] = (await build({
        configFile: false,
        logLevel: 'silent',
        publicDir: false,
        plugins: [workletAsText()],
        build: {
          write: false,
          cssTarget: this.environment.config.build.cssTarget,
          lib: { entry: 'src/player/index.ts', formats: ['es'] },
          // A browser never asks for Node's host.
          rolldownOptions: { external: 'node-web-audio-api', output: { codeSplitting: false, minify: true } },
        },
      })) as [Rolldown.RolldownOutput];
      return `export default ${JSON.stringify(output[0].code)};`;
    },
  };
}

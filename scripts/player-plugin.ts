import { readFileSync } from 'node:fs';
import { build, type Plugin, type Rolldown } from 'vite';
import { workletAsText } from './audio-plugins.ts';

const PLAYER_SCRIPT = 'virtual:player-script';
const LICENSES = 'licenses.md';

/** A browser never asks for Node's host, but one script with no chunks would load it all the same. */
const withoutNodeHost: Plugin = {
  name: 'inkpatch:without-node-host',
  enforce: 'pre',
  load: (id) => (id.endsWith('/audio/hosts/node.ts') ? 'export const nodeHost = undefined;' : undefined),
};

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
        plugins: [workletAsText(), withoutNodeHost],
        build: {
          write: false,
          license: { fileName: LICENSES },
          cssTarget: this.environment.config.build.cssTarget,
          lib: { entry: 'src/player/index.ts', formats: ['es'] },
          rolldownOptions: { output: { codeSplitting: false, minify: true } },
        },
      })) as [Rolldown.RolldownOutput];
      const bundled = output.find(
        (file) => file.fileName === LICENSES && file.type === 'asset',
      ) as Rolldown.OutputAsset;
      const licenses = `${readFileSync('LICENSE', 'utf8')}\n${Buffer.from(bundled.source)}`.replace(
        /^/gm,
        '// ',
      );
      return `export default ${JSON.stringify(`${licenses}\n${output[0].code}`)};`;
    },
  };
}

import { dirname, join } from 'node:path';
import { pluginTools } from '../../scripts/plugin-tools.mjs';
import { run } from '../src/cli/run.ts';

/** What three hosts say of the plug-ins at these paths within `home`, where they also keep their caches. */
export async function scanPlugins(home: string, paths: [vst3: string, clap: string, lv2Folder: string]) {
  const [vst3, clap, lv2] = paths.map((path) => join(home, path));
  const { ardour, qtractor } = pluginTools();
  async function ask(line: string[], input?: string) {
    const { status, stdout, stderr } = await run(
      'env',
      [`HOME=${home}`, `LV2_PATH=${lv2}`, ...line],
      home,
      input,
    );
    if (status !== 0) throw new Error(`${line.join(' ')}\n${stdout}${stderr}`);
    return stdout;
  }
  const uri = (await ask(['lv2ls'])).trim();
  return {
    uri,
    ardour: await ask([`LD_LIBRARY_PATH=${dirname(ardour)}`, ardour, '-f', '-v', vst3]),
    qtractor: await ask([qtractor], `CLAP:${clap}\n`),
    lv2: await ask(['lv2info', uri]),
  };
}

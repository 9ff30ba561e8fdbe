import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Example } from 'virtual:examples';
import type { Plugin } from 'vite';
import { isNodeElement } from '../graph/format.ts';
import { parseSvg } from '../graph/svg/parse.ts';
import { childElements, textContent, walk } from '../graph/svg/tree.ts';
import { filesIn } from '../src/cli/server/files-in.ts';
import { CONTENT_SECURITY_POLICY } from '../src/cli/server/security-policy.ts';

/** Puts the policy into each built page, so that it holds on a host that sends no header. */
export function securityPolicy(): Plugin {
  return {
    name: 'inkpatch:security-policy',
    apply: 'build',
    transformIndexHtml: (html) =>
      html.replace(
        /<meta charset[^>]*>/,
        `$&\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_SECURITY_POLICY}">`,
      ),
  };
}

const SERVICE_WORKER = 'service-worker.js';

/** Builds the service worker, and tells it every file of the app. */
export function offlineUse(): Plugin {
  return {
    name: 'inkpatch:offline-use',
    apply: 'build',
    buildStart() {
      this.emitFile({ type: 'chunk', id: 'src/app/service-worker.ts', fileName: SERVICE_WORKER });
    },
    writeBundle({ dir = '' }) {
      // The app reads the library from modules, which leave out its pictures.
      const files = filesIn(dir).filter((file) => file !== SERVICE_WORKER && !file.startsWith('library/'));
      const hash = createHash('sha256');
      for (const file of files) hash.update(readFileSync(join(dir, file)));
      const release = {
        version: hash.digest('hex').slice(0, 12),
        // Many hosts redirect index.html to its folder, and a redirect cannot answer a navigation.
        files: files.map((file) => (file === 'index.html' ? './' : file)),
      };
      const path = join(dir, SERVICE_WORKER);
      writeFileSync(path, `const RELEASE = ${JSON.stringify(release)};\n${readFileSync(path, 'utf8')}`);
    },
  };
}

const EXAMPLES = 'virtual:examples';

/** Lists the patches in public/patches for the gallery, from the smallest up. */
export function exampleList(): Plugin {
  const describe = (file: string): Example => {
    const { root } = parseSvg(readFileSync(join('public', file)));
    const textOf = (name: string): string =>
      childElements(root)
        .filter((element) => element.name === name)
        .map(textContent)[0] ?? '';
    let nodeCount = 0;
    walk(root, (element) => {
      if (isNodeElement(element)) nodeCount++;
    });
    return { file, title: textOf('title') || basename(file, '.svg'), description: textOf('desc'), nodeCount };
  };
  return {
    name: 'inkpatch:example-list',
    resolveId: (id) => (id === EXAMPLES ? `\0${id}` : undefined),
    load(id) {
      if (id !== `\0${EXAMPLES}`) return undefined;
      const examples = filesIn('public')
        .filter((file) => /^patches\/.*\.svg$/.test(file))
        .map(describe)
        .sort((a, b) => a.nodeCount - b.nodeCount);
      return `export const examples = ${JSON.stringify(examples)};`;
    },
  };
}

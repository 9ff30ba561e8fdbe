import { access, readFile } from 'node:fs/promises';
import { register } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { NodeType } from '../../audio/define-node.ts';
import { nodesInModule } from '../../audio/definition/node-module.ts';
import { reasonOf, UsageError } from './failure.ts';

const OUR_PACKAGE = /^inkpatch(\/player)?$/;

// Resolving our own name from this file finds this very copy, so the module needs no install beside it.
const RESOLVE_HOOK = `export const resolve = (specifier, context, next) =>
  next(specifier, ${OUR_PACKAGE}.test(specifier) ? { ...context, parentURL: ${JSON.stringify(import.meta.url)} } : context);`;

export async function loadNodes(path: string): Promise<NodeType[]> {
  try {
    await access(path);
    register(`data:text/javascript,${encodeURIComponent(RESOLVE_HOOK)}`);
    return nodesInModule(await import(/* @vite-ignore */ pathToFileURL(path).href));
  } catch (error) {
    throw new UsageError(`Cannot load nodes from ${path}: ${reasonOf(error)}`);
  }
}

const STATIC_IMPORT = /((?:^|;)[ \t]*(?:import|export)\b(?:[\w$\s,{}*]*?\bfrom)?\s*)(['"])([^'"\n]+)\2/gm;

/**
 * The module and the files that it imports, by the addresses that the page gets them at. A browser
 * resolves no package names, so ours is pointed at the app's own copy.
 */
export async function modulesForBrowser(entry: string): Promise<Map<string, string>> {
  const paths = [resolve(entry)];
  const modules = new Map<string, string>();
  for (const [index, path] of paths.entries()) {
    const addressOf = (specifier: string): string => {
      if (OUR_PACKAGE.test(specifier)) return '../inkpatch.js';
      if (!/^\.\.?\//.test(specifier)) {
        throw new UsageError(
          `${path} imports "${specifier}", which a browser cannot. Bundle it, leaving only "inkpatch" out.`,
        );
      }
      const imported = resolve(dirname(path), specifier);
      if (!paths.includes(imported)) paths.push(imported);
      return `./${paths.indexOf(imported)}.js`;
    };
    const code = await readFile(path, 'utf8');
    modules.set(
      `nodes/${index}.js`,
      code.replace(
        STATIC_IMPORT,
        (_, start: string, _quote, specifier: string) => `${start}'${addressOf(specifier)}'`,
      ),
    );
  }
  return modules;
}

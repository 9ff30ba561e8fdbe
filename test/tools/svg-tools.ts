import { readFileSync, writeFileSync } from 'node:fs';
import { optimize } from 'svgo';
import { succeed } from '../package/install.ts';
import { test } from '../support/app.ts';

export function inkscape(moveAndGroup: string) {
  return async (text: string) => {
    const folder = test.info().outputPath();
    writeFileSync(`${folder}/in.svg`, text);
    const actions = `${moveAndGroup};select-clear;export-filename:out.svg;export-do`;
    await succeed(folder, 'inkscape', 'in.svg', `--actions=${actions}`);
    return readFileSync(`${folder}/out.svg`, 'utf8');
  };
}

export const svgo = async (text: string) => optimize(text).data;

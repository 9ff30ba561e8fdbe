import { readdirSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

/** Every file at any depth of a folder, by its path from there, with forward slashes. */
export const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort();

import { expect, test } from 'vitest';
import { run } from '../src/cli/run.ts';
import { PUBLIC_VALUES } from './public-names.ts';

test.each(Object.entries(PUBLIC_VALUES))(
  '%s loads in Node, with all that it has promised',
  async (entry, names) => {
    const script = `console.log(Object.keys(await import('${entry}')).join(' '))`;
    const { stdout, stderr } = await run(process.execPath, ['--input-type=module', '-e', script]);
    expect(stderr).toBe('');
    expect(stdout.trim().split(' ')).toEqual(expect.arrayContaining(names));
  },
);

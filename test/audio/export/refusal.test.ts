import { afterAll, expect, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { scratchFolder } from '../../src/cli/run.ts';
import { node, tonePatch } from '../../support/patches.ts';
import { exportTo } from './hosts.ts';

const scratch = scratchFolder(afterAll);

test('of all node types, just those that need a browser or a MIDI device are refused, each by its id', async () => {
  const playing = builtInNodes.filter(({ engine }) => engine !== 'none').map(({ type }) => type);
  const text = tonePatch(440, ...playing.map((type) => node(`my-${type}`, type)));
  const { faults } = await exportTo(scratch, text, 'module').catch((error) => error);
  expect(faults.map(({ message }) => message.split(', as')[0]).sort()).toEqual(
    ['compressor', 'convolver', 'midi-out', 'panner', 'sync-in', 'sync-out'].map(
      (type) => `Node "my-${type}": A "${type}" cannot be exported`,
    ),
  );
});

test('a file that is only played live is refused', async () => {
  const text = tonePatch(440, node('tape', 'media', { file: 'long.mp3' }));
  await expect(exportTo(scratch, text, 'c')).rejects.toThrow('Node "tape": A "media" cannot be exported');
});

test('a bypassed node is no obstacle', async () => {
  const text = tonePatch(440, node('room', 'convolver').replace('/>', ' data-bypass="true"/>'));
  await expect(exportTo(scratch, text, 'module')).resolves.toContain('module');
});

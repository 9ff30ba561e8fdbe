import { expect, test } from 'vitest';
import type { Version } from '../../../src/app/storage/database.ts';
import { versionsToKeep } from '../../../src/app/storage/versions.ts';

const at = (seconds: number, work = 'a', unsaved = true): Version => ({
  key: `${work} ${seconds}`,
  name: work,
  time: seconds * 1000,
  assets: [],
  work,
  unsaved,
});

const afterWriting = (versions: Version[]) =>
  versions
    .reduce<Version[]>((kept, version) => versionsToKeep(kept.concat(version)), [])
    .map(({ key }) => key);

test('steady editing leaves the newest version and four that are a minute apart', () => {
  const everyTenSeconds = Array.from({ length: 45 }, (_, index) => at(index * 10));
  expect(afterWriting(everyTenSeconds)).toEqual(['a 440', 'a 420', 'a 360', 'a 300', 'a 240']);
});

test('an old document is dropped only if it has been saved', () => {
  const later = Array.from({ length: 10 }, (_, index) => at(1000 + index, `later-${index}`, false));
  const kept = afterWriting([at(0, 'draft'), at(100, 'draft'), at(200, 'done', false), ...later]);
  expect(kept.slice(10)).toEqual(['draft 100']);
});

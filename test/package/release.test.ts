// The two promises: what people stored with an earlier release opens whole, and the names they rely on remain.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { builtInNodes } from '../../audio/nodes/index.ts';
import { inputPorts } from '../../graph/node-spec.ts';
import { createPatcher } from '../../src/patcher/create-patcher.ts';
import { RELEASE, releasedExamples } from '../support/release.ts';

/** All that a file says of its nodes and cables, found without our reader. */
const dataIn = (text: string) =>
  (text.match(/<(?:g|path)\s[^>]*data-elementtype[^>]*>/g) ?? [])
    .map((tag) =>
      tag
        .match(/\s(?:id|data-[\w-]+)="[^"]*"/g)
        .sort()
        .join(''),
    )
    .sort();

test.each(releasedExamples())(
  'the released %s opens with no fault, and saves with nothing lost',
  (_, text) => {
    const patcher = createPatcher({ text });
    expect(patcher.patch.faults).toEqual([]);
    expect(dataIn(text).length).toBeGreaterThan(3);
    expect(dataIn(patcher.text())).toEqual(dataIn(text));
  },
);

// A line is `type|inputs|outputs|parameters`. A parameter ends in `~` if it takes cables, or lists its options.
test('every released type keeps its ports, parameters and options, and its first input and output', () => {
  for (const line of readFileSync(`${RELEASE}/node-names.txt`, 'utf8').trim().split('\n')) {
    const [[name], inputs, outputs, params] = line.split('|').map((part) => part.split(';').filter(Boolean));
    const type = builtInNodes.find((node) => node.type === name);
    const knobs = params.filter((param) => param.endsWith('~')).map((param) => param.slice(0, -1));
    for (const [then, now] of [
      [[...inputs, ...knobs], inputPorts(type)],
      [outputs, Object.keys(type.outputs)],
    ]) {
      expect(now, name).toEqual(expect.arrayContaining(then));
      if (then.length > 0) expect(now[0], name).toBe(then[0]);
    }
    for (const [param, options] of params.map((text) => text.split(/[=~]/))) {
      expect(type.params, name).toHaveProperty([param]);
      if (options)
        expect(type.params[param].options, name).toEqual(expect.arrayContaining(options.split(',')));
    }
  }
});

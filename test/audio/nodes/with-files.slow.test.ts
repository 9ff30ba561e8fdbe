import { describe, test } from 'vitest';
import { builtInNodes } from '../../../audio/nodes/index.ts';
import { nodeSuite } from '../../../audio/testing/index.ts';
import { withFile } from './rig.ts';

const file = withFile(5000, (frame, channel) => 0.5 * Math.sin(frame / (9 + channel)), 44_100, 2);
const takesAudio = builtInNodes.filter(({ params }) =>
  Object.values(params).some((param) => 'file' in param && param.file === 'audio'),
);

describe.each(takesAudio)('$type, given a file,', (type) => {
  for (const { name, run } of nodeSuite(type, { ...file, params: { file: 'f' } })) test(name, run);
});

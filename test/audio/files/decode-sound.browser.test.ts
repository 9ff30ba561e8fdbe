import { decodesTheTable } from './decodes-the-table.ts';

decodesTheTable(async (name) => (await fetch(`/test/fixtures/sound-files/${name}`)).arrayBuffer());

export { type NodeCheck, type NodeSuiteOptions, nodeSuite } from './node-suite.ts';
export { type RecordOptions, record } from './record.ts';
export type { Sketch } from './sketch.ts';
export { cents, decibels, type Recording, type Take } from './take.ts';

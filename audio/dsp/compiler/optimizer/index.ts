// The passes that only make a program quicker. It is right without them, and the simplest patches do not
// fetch them.
import { acrossFrames } from './across-frames.ts';
import { pipeline } from './pipeline.ts';
import { longLineAddresses } from './prefetch.ts';
import { shelter } from './shelter.ts';
import { findStillness } from './stillness.ts';

export const optimizer = {
  shelter,
  findStillness,
  acrossFrames,
  longLineAddresses,
  pipeline,
};

export type Optimizer = typeof optimizer;

import { testLatency } from './latency.ts';

testLatency();

import { testEquality } from './equality.ts';
import { STRICT } from './hosts.ts';

testEquality('public/patches', 2, `gcc -O0 ${STRICT}`);

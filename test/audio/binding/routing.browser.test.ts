import { testRouting } from './routing.ts';

testRouting();

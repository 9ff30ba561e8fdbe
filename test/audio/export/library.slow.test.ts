import { testEquality } from './equality.ts';

// TCC takes a fraction of GCC's time over so many, and has no vector extensions, so it tries the plain C99.
testEquality('public/library', 0.5, 'tcc');

import type { LibraryItem } from '../../patcher/library/library.ts';

export const builtInEntries: readonly LibraryItem[] = [];

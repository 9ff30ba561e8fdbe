import { getSystemErrorMap } from 'node:util';
import { messageOf } from '../../common/errors.ts';

export const FAULTY_PATCH = 1;
export const WRONG_CALL = 2;

/** A call that cannot be carried out as it was typed. */
export class UsageError extends Error {}

/** "no such file or directory", without the code and the name of the system call. */
export function reasonOf(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

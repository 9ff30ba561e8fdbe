import type { Value } from '../../dsp/value.ts';

/** What arrives at one of a type's implicit inputs. A recipe gets them beside the others. */
export const implicitValue = (inputs: object, port: string): Value => Reflect.get(inputs, port);

import type { Dsp } from '../../dsp/dsp.ts';
import type { Value } from '../../dsp/value.ts';

/** What arrives at one of a type's implicit inputs. A recipe gets them beside the others. */
export const implicitValue = (inputs: object, port: string): Value => Reflect.get(inputs, port);

/** Whether an implicit input has a cable. */
export const isCabled = (dsp: Pick<Dsp<never, never>, 'connected'>, port: string): boolean =>
  dsp.connected(port as never);

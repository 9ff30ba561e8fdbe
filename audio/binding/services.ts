import type { Services } from '../host.ts';
import type { Status } from '../node-type.ts';
import type { NodeKeeper } from './web-audio/node-keeper.ts';

/** What every playing node can reach. */
export interface NodeServices {
  readonly services: Services;
  report(nodeId: string, status?: Status): void;
}

/** The same for the parts that are made of AudioNodes. */
export interface WebAudioServices extends NodeServices {
  readonly context: BaseAudioContext;
  readonly keeper: NodeKeeper;
}

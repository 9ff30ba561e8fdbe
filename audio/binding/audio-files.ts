import { messageOf } from '../../common/errors.ts';
import type { CircuitNode } from '../../graph/circuit.ts';
import type { NodeSpec } from '../../graph/node-spec.ts';
import { loadJoined } from '../files/join.ts';
import type { DecodedAudio } from '../host.ts';
import type { Status } from '../node-type.ts';

interface Request {
  readonly file: string;
  readonly done: Promise<void>;
  audio?: DecodedAudio;
}

export interface AudioFilesOptions {
  load(file: string): Promise<DecodedAudio>;
  report(nodeId: string, status?: Status): void;
  loaded(): void;
}

/** The name of the parameter that holds a type's audio file. */
export const fileParam = ({ params }: NodeSpec): string | undefined =>
  Object.entries(params).find(([, param]) => 'file' in param && param.file === 'audio')?.[0];

/** Loads the audio file of each node that has one. The latest request wins. */
export class AudioFiles {
  readonly #options: AudioFilesOptions;
  readonly #requests = new Map<string, Request>();

  constructor(options: AudioFilesOptions) {
    this.#options = options;
  }

  readonly audioOf = (nodeId: string): DecodedAudio | undefined => this.#requests.get(nodeId)?.audio;

  follow(nodes: ReadonlyMap<string, CircuitNode>): void {
    const fileOf = (node: CircuitNode | undefined): string =>
      node ? String(node.params[fileParam(node.type) ?? ''] ?? '') : '';
    for (const [id, { file }] of this.#requests) {
      if (fileOf(nodes.get(id)) === file) continue;
      this.#requests.delete(id);
      this.#options.report(id);
    }
    for (const node of nodes.values()) {
      const file = fileOf(node);
      if (file && !this.#requests.has(node.id)) this.#request(node.id, file);
    }
  }

  async settled(): Promise<void> {
    await Promise.all([...this.#requests.values()].map(({ done }) => done));
  }

  #request(nodeId: string, file: string): void {
    const { load, report, loaded } = this.#options;
    const finish = (audio: DecodedAudio | undefined, status?: Status): void => {
      if (this.#requests.get(nodeId) !== request) return;
      request.audio = audio;
      report(nodeId, status);
      if (audio) loaded();
    };
    const request: Request = {
      file,
      done: loadJoined(file, load).then(finish, (error) =>
        finish(undefined, { kind: 'error', text: messageOf(error) }),
      ),
    };
    this.#requests.set(nodeId, request);
    report(nodeId, { kind: 'loading', text: 'Loading the file.' });
  }
}

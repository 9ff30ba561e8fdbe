import { messageOf } from '../../common/errors.ts';
import type { CircuitNode } from '../../graph/circuit.ts';
import { dataFileParams } from '../../graph/files/data-files.ts';
import type { NodeSpec } from '../../graph/node-spec.ts';
import type { DecodedAudio, Services } from '../host.ts';
import type { Status } from '../node-type.ts';

interface Request {
  readonly file: string;
  readonly done: Promise<void>;
  audio?: DecodedAudio;
}

export interface AudioFilesOptions {
  load(file: string): Promise<DecodedAudio>;
  findFile?: Services['findFile'];
  report(nodeId: string, status?: Status): void;
  loaded(): void;
}

/** The name of the parameter that holds a type's audio file. */
const audioParam = ({ params }: NodeSpec): string | undefined =>
  Object.entries(params).find(([, param]) => 'file' in param && param.file === 'audio')?.[0];

/** The parameters that name a type's embedded files: one for sound, or else those for data. */
export function embeddedFileParams(type: NodeSpec): string[] {
  const audio = audioParam(type);
  return audio ? [audio] : dataFileParams(type).map(([name]) => name);
}

/** The same for as long as a node names the same files, and empty if it names none. */
function fileOf(node: CircuitNode | undefined): string {
  const names = node ? embeddedFileParams(node.type).map((name) => node.params[name]) : [];
  return names.some(Boolean) ? names.join('\0') : '';
}

/** Loads the embedded file of each node that has one. The latest request wins. */
export class AudioFiles {
  readonly #options: AudioFilesOptions;
  readonly #requests = new Map<string, Request>();

  constructor(options: AudioFilesOptions) {
    this.#options = options;
  }

  readonly audioOf = (nodeId: string): DecodedAudio | undefined => this.#requests.get(nodeId)?.audio;

  follow(nodes: ReadonlyMap<string, CircuitNode>): void {
    const earlier = new Map(this.#requests);
    for (const [id, { file }] of earlier) {
      if (fileOf(nodes.get(id)) === file) continue;
      this.#requests.delete(id);
      this.#options.report(id);
    }
    for (const node of nodes.values()) {
      const file = fileOf(node);
      if (file && !this.#requests.has(node.id)) this.#request(node, file, earlier.get(node.id)?.audio);
    }
  }

  async settled(): Promise<void> {
    await Promise.all([...this.#requests.values()].map(({ done }) => done));
  }

  async #load(node: CircuitNode, file: string): Promise<DecodedAudio> {
    const { load, findFile } = this.#options;
    if (node.type.songRole) return (await import('../files/join.ts')).loadJoined(file, load);
    if (audioParam(node.type)) return load(file);
    return (await import('../files/load-data.ts')).loadData(node, findFile);
  }

  #request(node: CircuitNode, file: string, earlier: DecodedAudio | undefined): void {
    const nodeId = node.id;
    const { report, loaded } = this.#options;
    const finish = (audio: DecodedAudio | undefined, status?: Status): void => {
      if (this.#requests.get(nodeId) !== request) return;
      request.audio = audio;
      report(nodeId, status);
      if (audio) loaded();
    };
    const request: Request = {
      file,
      // A track's other clips play on while a file is added to it or taken from it.
      audio: node.type.songRole && earlier,
      done: this.#load(node, file).then(finish, (error) =>
        finish(undefined, { kind: 'error', text: messageOf(error) }),
      ),
    };
    this.#requests.set(nodeId, request);
    report(nodeId, { kind: 'loading', text: 'Loading the file.' });
  }
}

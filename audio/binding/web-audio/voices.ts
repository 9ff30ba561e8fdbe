import { messageOf } from '../../../common/errors.ts';
import { inputPorts, own, type ParamValues } from '../../../graph/node-spec.ts';
import { QUANTUM } from '../../dsp/memory-map.ts';
import type { NetlistNode } from '../../dsp/netlist.ts';
import type { Status, WebAudioVoice } from '../../node-type.ts';
import type { Message } from '../../panel.ts';
import type { WebAudioServices } from '../services.ts';
import { approach, KNOB_SECONDS, withinFloat } from '../timing.ts';

const isSource = (node: AudioNode): node is AudioScheduledSourceNode => 'start' in node && 'stop' in node;

/** A Web Audio node of the patch: one copy of its type's AudioNodes for each voice. */
export class WebAudioVoices {
  readonly voices: WebAudioVoice[] = [];
  readonly #surroundings: WebAudioServices;
  readonly #nodes: AudioNode[] = [];
  readonly #life = new AbortController();
  readonly #report: (status?: Status) => void;
  #params: ParamValues = {};
  #isLate: boolean;
  #isBuilt = false;

  constructor(
    { id, type, params, audio, voices }: NetlistNode,
    isLate: boolean,
    surroundings: WebAudioServices,
  ) {
    const { context, services } = surroundings;
    const { signal } = this.#life;
    this.#surroundings = surroundings;
    this.#isLate = isLate;
    const report = (status?: Status): void => void (signal.aborted || surroundings.report(id, status));
    this.#report = report;
    const keep = this.#keep;
    const glide = this.#glide;
    const lateness = (): number => (this.#isLate ? QUANTUM / context.sampleRate : 0);
    report();
    try {
      while (this.voices.length < voices) {
        this.voices.push(
          type.webAudio?.({ id, params, audio, context, services, signal, keep, glide, lateness, report }) ??
            {},
        );
      }
      const missing =
        inputPorts(type).find((port) => !this.inlet(port, 0)) ??
        Object.keys(type.outputs).find((port) => !this.outlet(port, 0));
      if (missing) throw new TypeError(`webAudio gave nothing to connect for its port "${missing}".`);
      this.update(params, isLate);
    } catch (error) {
      report({ kind: 'error', text: messageOf(error) });
      this.voices.length = 0;
    }
  }

  start(time: number): void {
    this.#isBuilt = true;
    for (const node of this.#nodes) if (isSource(node)) node.start(time);
  }

  /** Whether a parameter can change with no new AudioNodes. */
  follows(name: string): boolean {
    return own(this.voices[0]?.params ?? {}, name) !== undefined;
  }

  update(params: ParamValues, isLate = this.#isLate): void {
    const before = isLate === this.#isLate ? this.#params : {};
    this.#params = params;
    this.#isLate = isLate;
    for (const [name, value] of Object.entries(params)) {
      if (value === before[name]) continue;
      for (const voice of this.voices) {
        const target = own(voice.params ?? {}, name);
        if (typeof target === 'function') this.attempt(() => target(value));
        else if (target) this.#glide(target, Number(value));
      }
    }
  }

  receive(message: Message): void {
    for (const voice of this.voices) this.attempt(() => voice.receive?.(message));
  }

  /** Calls the type's own code. If that throws, its node says so and the rest goes on. */
  attempt<Result>(act: () => Result): Result | undefined {
    try {
      return act();
    } catch (error) {
      this.#report({ kind: 'error', text: messageOf(error) });
      return undefined;
    }
  }

  inlet(port: string, voice: number): AudioNode | AudioParam | undefined {
    const { inputs = {}, params = {} } = this.voices[voice] ?? {};
    const target = own(inputs, port) ?? own(params, port);
    return typeof target === 'function' ? undefined : target;
  }

  outlet(port: string, voice: number): AudioNode | undefined {
    return own(this.voices[voice]?.outputs ?? {}, port);
  }

  dispose(): void {
    this.#life.abort();
    for (const node of this.#nodes.splice(0)) {
      if (isSource(node)) node.stop();
      this.#surroundings.keeper.free(node);
    }
  }

  readonly #keep = <Node extends AudioNode>(node: Node): Node => {
    if (this.#life.signal.aborted) return node;
    this.#nodes.push(this.#surroundings.keeper.keep(node));
    if (this.#isBuilt && isSource(node)) node.start();
    return node;
  };

  readonly #glide = (param: AudioParam, value: number): void => {
    if (this.#isBuilt) approach(param, value, KNOB_SECONDS, this.#surroundings.context.currentTime);
    // Even a value that is set once leaves the parameter a timeline to consult in each quantum.
    else if (param.value !== value) param.value = withinFloat(value);
  };
}

import { messageOf } from '../../../../common/errors.ts';
import type { DecodedAudio } from '../../../host.ts';
import type { Controller, ControllerSetup } from '../../../node-type.ts';
import { resample } from '../../parts/resample.ts';

type Settings = { readonly file: string };

/** A recording under way: the samples that it has written to each side so far, by frame. */
interface Pass {
  readonly sides: readonly [left: number[], right: number[]];
  /** Of the loop beneath it. It is 0 for a first recording. */
  readonly length: number;
  readonly sampleRate: number;
}

/** The loop as it now sounds: what a pass wrote, and elsewhere what was there. */
function merged(before: DecodedAudio | undefined, { sides, sampleRate }: Pass, length: number): DecodedAudio {
  const channels = sides.map((written, side) => {
    const old = before?.channels[side] ?? before?.channels[0];
    const beneath = before && old ? resample(old, sampleRate / before.sampleRate) : [];
    return Float32Array.from({ length }, (_, frame) => written[frame] ?? beneath[frame] ?? 0);
  });
  return { sampleRate, channels };
}

/** Works the pedals, and follows what the recipe records, so as to keep the loop in the patch. */
export function looperController({
  id,
  params,
  services,
  set,
  report,
}: ControllerSetup<Settings>): Controller<Settings> {
  let { file } = params;
  let [isRecording, keeping] = [false, 0];
  let loop: DecodedAudio | undefined;
  let pass: Pass | undefined;

  const fail = (error: unknown): void => report({ kind: 'error', text: messageOf(error) });
  const record = (isOn: boolean): void => {
    isRecording = isOn;
    set('record', Number(isOn));
  };
  const pulse = (name: string): void => {
    set(name, 1);
    set(name, 0);
  };

  function load(): void {
    const wanted = file;
    loop = undefined;
    if (!wanted || !services.keepAudio) return;
    services.loadAudio?.(wanted).then((audio) => {
      if (wanted === file) loop = audio;
    }, fail);
  }

  function keep(length: number): void {
    loop = length > 0 && pass ? merged(loop, pass, length) : undefined;
    pass = undefined;
    keeping++;
    services
      .keepAudio?.(id, 'file', loop)
      .catch(fail)
      .finally(() => keeping--);
  }

  load();
  return {
    receive(message) {
      if (message.type === 'panic') record(false);
      if (message.type !== 'set') return;
      if (message.name === 'toggle') record(!isRecording);
      if (message.name !== 'clear') return;
      record(false);
      pulse('clear');
    },
    event({ name, values: [first = 0, second = 0] }) {
      if (!services.keepAudio) return;
      if (name === 'start') pass ??= { sides: [[], []], length: first, sampleRate: second };
      else if (name === 'done') keep(first);
      else if (pass) pass.sides[name === 'left' ? 0 : 1][first] = second;
    },
    update(next) {
      const isNew = next.file !== file;
      file = next.file;
      // Any file but the one that it is keeping itself, as after an undo, replaces the loop.
      if (!isNew || keeping > 0) return;
      load();
      pulse('reload');
    },
    dispose() {
      if (pass) keep(pass.length || pass.sides[0].length);
    },
  };
}

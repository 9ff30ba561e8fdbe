import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { BIT_DEPTHS, type BitDepth } from '../../../audio/files/encode/encoder.ts';
import {
  checkFormat,
  SOUND_FORMATS,
  type SoundFormat,
  soundFormatOf,
} from '../../../audio/files/encode/formats.ts';
import { maxRenderSeconds } from '../../../audio/files/encode/wav.ts';
import { startRender } from '../../../audio/render/render.ts';
import { titleOf } from '../../../graph/files/title.ts';
import { readPatch } from '../../../graph/read-patch.ts';
import { parseSvg } from '../../../graph/svg/parse.ts';
import { parseNumber } from '../../../graph/values/parse-value.ts';
import type { App, AppDialogProps } from '../create-app.ts';
import { download, withExtension } from '../files/disk.ts';
import { EXPORT_ADVICE, LevelWatch } from '../notices/level-advice.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';

const RATES = [44_100, 48_000, 96_000];

export function ExportDialog({ app, close }: AppDialogProps): JSX.Element {
  const { bits } = app.recorder;
  const problem = useSignal('');

  const submit = (fields: FormData): void => {
    const sampleRate = Number(fields.get('rate'));
    const length = parseNumber(String(fields.get('length')), 's');
    const longest = maxRenderSeconds(sampleRate);
    const format = soundFormatOf(`.${fields.get('kind')}`);
    const obstacle = checkFormat(format, { sampleRate, bits: bits.value });
    if (obstacle) problem.value = obstacle;
    else if (length.problem !== undefined) problem.value = `${length.problem}.`;
    else if (length.value * sampleRate < 1 || length.value > longest) {
      problem.value = `The length must be above 0 and ${longest} seconds at most.`;
    } else {
      close();
      exportSound(app, format, length.value, sampleRate, bits.value);
    }
  };

  return (
    <Dialog title="Export WAV" onClose={close}>
      <Form problem={problem.value} onSubmit={submit}>
        <p>Renders the patch from its start, faster than it plays. Record uses this depth too.</p>
        <div class="ink-app-row">
          <label>
            File type
            <select name="kind">
              {SOUND_FORMATS.map(({ name, extension }) => (
                <option key={name} value={extension}>
                  {name}
                </option>
              ))}
            </select>
          </label>
          <label>
            Length
            <input name="length" defaultValue="30 s" autocomplete="off" />
          </label>
          <label>
            Sample rate
            <select name="rate">
              {RATES.map((rate) => (
                <option key={rate} value={rate} selected={rate === 48_000}>
                  {rate / 1000} kHz
                </option>
              ))}
            </select>
          </label>
          <label>
            Format
            <select
              value={bits.value}
              onChange={({ currentTarget }) => (bits.value = Number(currentTarget.value) as BitDepth)}
            >
              {BIT_DEPTHS.map((depth) => (
                <option key={depth} value={depth}>
                  {depth === 32 ? '32-bit float' : `${depth}-bit`}
                </option>
              ))}
            </select>
          </label>
        </div>
        <div class="ink-app-row">
          <Button label="Export" look="primary" submits />
        </div>
      </Form>
    </Dialog>
  );
}

async function exportSound(
  { workspace, notices }: App,
  format: SoundFormat,
  seconds: number,
  sampleRate: number,
  bits: BitDepth,
): Promise<void> {
  const { editor, patch, typeLoader, services } = workspace.patcher;
  const name = withExtension(workspace.home.peek()?.name ?? '', format.extension);
  const words = { topic: 'export', doing: `Exporting "${name}"…`, failed: `"${name}" was not exported.` };
  notices.clear(EXPORT_ADVICE);
  await notices.run(words, async (task) => {
    await typeLoader.load();
    // A copy, so that editing can go on meanwhile.
    const copy = readPatch(parseSvg(editor.text()), [...patch.types.values()]);
    const host = { loadAudio: services.loadAudio, findFile: services.findFile };
    const { frames, blocks, statuses } = await startRender(copy, { ...task, host, seconds, sampleRate });
    const level = new LevelWatch();
    const parts: Blob[] = [];
    const encode = await format.load();
    const options = {
      sampleRate,
      frames,
      bits,
      title: format.isTagged && titleOf(copy.document, name),
    };
    for await (const bytes of encode(level.watch(blocks), options)) parts.push(new Blob([bytes]));
    task.signal.throwIfAborted();
    download(new Blob(parts, { type: format.type }), name);
    const remarks = [...statuses()].map(([id, { text }]) => `In "${name}", ${copy.node(id)?.label}: ${text}`);
    const { advice } = level;
    if (advice) remarks.push(`"${name}" ${advice}`);
    if (remarks.length > 0) notices.show({ topic: EXPORT_ADVICE, tone: 'note', text: remarks.join(' ') });
  });
}

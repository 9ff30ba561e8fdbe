import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { BIT_DEPTHS, type BitDepth } from '../../../audio/files/encode/encoder.ts';
import { checkFormat, SOUND_FORMATS, soundFormatOf } from '../../../audio/files/encode/formats.ts';
import { maxRenderSeconds } from '../../../audio/files/encode/wav.ts';
import { checkRange, type ExcerptRange, songSeconds } from '../../../audio/render/excerpt.ts';
import { messageOf } from '../../../common/errors.ts';
import { parseNumber } from '../../../graph/values/parse-value.ts';
import type { AppDialogProps } from '../create-app.ts';
import { exportSound } from '../files/export-sound.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { SongRange, songRangeIn } from './song-range.tsx';

const RATES = [44_100, 48_000, 96_000];

function lengthIn(fields: FormData): ExcerptRange {
  const length = parseNumber(String(fields.get('length')), 's');
  if (length.problem !== undefined) throw new Error(`${length.problem}.`);
  return { seconds: length.value };
}

export function ExportDialog({ app, close }: AppDialogProps): JSX.Element {
  const { bits } = app.recorder;
  const { patch } = app.workspace.patcher;
  const isSong = songSeconds(patch) !== undefined;
  const problem = useSignal('');

  const submit = (fields: FormData): void => {
    const sampleRate = Number(fields.get('rate'));
    const format = soundFormatOf(`.${fields.get('kind')}`);
    try {
      const range = isSong ? songRangeIn(fields, patch) : lengthIn(fields);
      const { from = 0, until = 0, seconds = until - from } = range;
      const longest = maxRenderSeconds(sampleRate);
      const obstacle = checkFormat(format, { sampleRate, bits: bits.value }) ?? checkRange(patch, range);
      if (obstacle) throw new Error(obstacle);
      if (seconds * sampleRate < 1 || seconds > longest)
        throw new Error(`The length must be above 0 and ${longest} seconds at most.`);
      close();
      exportSound(app, { format, range, sampleRate, bits: bits.value, stems: fields.has('stems') });
    } catch (error) {
      problem.value = messageOf(error);
    }
  };

  return (
    <Dialog title="Export WAV" onClose={close}>
      <Form problem={problem.value} onSubmit={submit}>
        <p>
          Renders the {isSong ? 'song' : 'patch from its start'}, faster than it plays. Record uses this depth
          too.
        </p>
        {isSong && <SongRange patch={patch} />}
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
          {!isSong && (
            <label>
              Length
              <input name="length" defaultValue="30 s" autocomplete="off" />
            </label>
          )}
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

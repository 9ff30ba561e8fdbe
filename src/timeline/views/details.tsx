// The bar under a sheet: exact values and actions for what is selected, or else for the song or the clip.

import type { JSX } from 'preact';
import { ROOTS, SCALE_NAMES } from '../../../audio/nodes/sequence/scales.ts';
import { SONG_LIMITS } from '../../../graph/song/limits.ts';
import { sheetCommands } from '../commands/sheet-commands.ts';
import { resizeContents, selectedIn } from '../edits/items.ts';
import type { SongRecorder } from '../record/song-recorder.ts';
import type { Sheet } from '../sheets/sheet.ts';
import type { OpenClip, Timeline } from '../timeline.ts';
import { CommandButtons } from './command-buttons.tsx';
import { Chooser, Field } from './controls.tsx';
import { ItemFields } from './item-fields.tsx';
import { SongFields } from './song-fields.tsx';
import { numberIn } from './typed-values.ts';

export interface DetailsProps {
  readonly timeline: Timeline;
  readonly recorder: SongRecorder;
  readonly sheet: Sheet;
}

export function Details(props: DetailsProps): JSX.Element {
  const { timeline, sheet } = props;
  const [first] = selectedIn(timeline);
  const item = first?.chosen[0];
  const open = timeline.open.value;
  return (
    <div class="ink-timeline-bar ink-details" role="toolbar" aria-label="Selection">
      {open && <Guide timeline={timeline} open={open} />}
      {first && item ? (
        <ItemFields key={first.strip.id} timeline={timeline} strip={first.strip} item={item} />
      ) : (
        !open && <SongFields {...props} />
      )}
      <span>
        <CommandButtons timeline={timeline} commands={sheetCommands(timeline, sheet)} />
      </span>
    </div>
  );
}

function Guide({ timeline, open }: { timeline: Timeline; open: OpenClip }): JSX.Element {
  const [{ guide }, { clip, lane }] = [timeline, open];
  const choose =
    (part: 'root' | 'scale') =>
    (option: string): void => {
      guide.value = { ...guide.value, [part]: option };
    };
  return (
    <span>
      <b>{clip.name || lane.node.label}</b>
      <Field
        label="Length in beats"
        caption="Beats"
        width={4}
        text={String(clip.loop || clip.length)}
        commit={(text) =>
          resizeContents(
            timeline,
            open,
            clip.from,
            (clip.loop ? 0 : clip.from) + numberIn(text, 0.25, SONG_LIMITS.beats),
          )
        }
      />
      {!lane.node.params.drums && (
        <>
          <Chooser
            label="Key"
            caption="Scale"
            options={ROOTS}
            value={guide.value.root}
            choose={choose('root')}
          />
          <Chooser
            label="Scale"
            caption=""
            options={SCALE_NAMES.filter((name) => name !== 'custom')}
            value={guide.value.scale}
            choose={choose('scale')}
          />
        </>
      )}
    </span>
  );
}

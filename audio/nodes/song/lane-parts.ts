// What the node types that are lanes of the timeline share.
import type { ToggleParam } from '../../../graph/node-spec.ts';
import { endOf, type Span } from '../../../graph/song/span.ts';
import type { Box } from '../../../graph/svg/geometry.ts';
import type { Panel } from '../../panel.ts';
import { well } from '../display/plot.ts';
import { boxes, caption, wholePanel } from '../parts/drawing.ts';

export const muteAndSolo: Record<'mute' | 'solo', ToggleParam> = {
  mute: { default: false, hidden: true },
  solo: {
    default: false,
    hidden: true,
    help: 'While any track is soloed, only those that are can be heard.',
  },
};

const MOST_CLIPS_DRAWN = 64;

/** The lane in miniature. */
export function clipStrip(read: (text: string) => readonly Span[]): Panel<{ clips: string; mute: boolean }> {
  return {
    width: 96,
    height: 22,
    draw(view) {
      const [box, clips] = [wholePanel(view), read(view.params.clips)];
      const scale = (box.width - 4) / clips.reduce((end, clip) => Math.max(end, endOf(clip)), 1);
      const boxOf = ({ at, length }: Span): Box => ({
        x: 2 + at * scale,
        y: 3,
        width: Math.max(1, length * scale - 1),
        height: box.height - 6,
      });
      const drawn = clips.filter((_, index) => index % Math.ceil(clips.length / MOST_CLIPS_DRAWN) === 0);
      const isMuted = ({ muted }: Span): boolean => muted || view.params.mute;
      return [
        well(box),
        ...boxes('ink-on', drawn.filter((clip) => !isMuted(clip)).map(boxOf), 2),
        ...boxes('ink-cell', drawn.filter(isMuted).map(boxOf), 2),
        ...(clips.length === 0 ? [caption(box, 'No clips')] : []),
      ];
    },
  };
}

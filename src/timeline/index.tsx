// What the patcher fetches when a patch first needs a timeline.
import type { PortRef } from '../../graph/node.ts';
import type { TimelineFeature } from '../patcher/timeline-feature.ts';
import type { Workbench } from '../patcher/workbench.ts';
import { offerTracks } from './edits/add-track.ts';
import { automate } from './edits/nodes.ts';
import { TimelinePane } from './pane.tsx';
import { SongRecorder } from './record/song-recorder.ts';
import { Timeline } from './timeline.ts';

export function createTimeline(bench: Workbench): TimelineFeature {
  const timeline = new Timeline(bench);
  const recorder = new SongRecorder(timeline);
  return {
    Pane: () => <TimelinePane timeline={timeline} recorder={recorder} />,
    offerTracks: () => offerTracks(timeline),
    automate(knob: PortRef) {
      timeline.opened.value = undefined;
      timeline.currentLane.value = automate(bench, knob)?.id;
    },
    dispose() {
      recorder.dispose();
      timeline.dispose();
    },
  };
}

import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { PatchNode } from '../../../graph/node.ts';
import type { NumberParam } from '../../../graph/node-spec.ts';
import { formatNumber } from '../../../graph/values/format-value.ts';
import { changeParam, stepParam } from '../../patcher/actions/params.ts';
import { laneCommands } from '../commands/lane-commands.ts';
import type { SongRecorder } from '../record/song-recorder.ts';
import type { Timeline } from '../timeline.ts';
import { TimelineButton } from './controls.tsx';
import { heightOfLane } from './lane.tsx';
import { openMenu } from './timeline-menu.tsx';

interface Props {
  readonly timeline: Timeline;
  readonly recorder: SongRecorder;
  readonly node: PatchNode;
  readonly color: string;
}

export function LaneHead({ timeline, recorder, node, color }: Props): JSX.Element {
  const { bench, currentLane } = timeline;
  const { id, label, params } = node;
  const element = useRef<HTMLFieldSetElement>(null);
  const [isCurrent, isArmed] = [currentLane.value === id, recorder.armed.value === id];
  const fader = timeline.chains.value.get(id)?.fader;
  useLayoutEffect(() => {
    if (isCurrent && !bench.editor.gesture.peek()) element.current?.scrollIntoView({ block: 'nearest' });
  }, [isCurrent]);

  const choose = (): void => {
    currentLane.value = id;
    timeline.select();
  };
  const show = (): void => {
    choose();
    timeline.showNodesOf(node);
    bench.editor.select([node.element]);
  };
  const toggle = (port: 'mute' | 'solo', name: string): JSX.Element => (
    <TimelineButton
      label={`${name} ${label}`}
      text={name[0]}
      look={`ink-${port}`}
      pressed={params[port] === true}
      onClick={() => changeParam(bench, { node: id, port }, !params[port])}
    />
  );
  // A drag in one lane should not draw the heads of all the others again.
  return useMemo(
    () => (
      <fieldset
        ref={element}
        class="ink-lane-head"
        aria-label={label}
        data-current={isCurrent}
        style={{ height: `${heightOfLane(node)}px`, '--lane': color }}
        onContextMenu={(event) => {
          choose();
          openMenu(timeline, event, () => laneCommands(timeline, node));
        }}
      >
        <TimelineButton
          label={label}
          hint={`Show ${label} in the patch`}
          look="ink-lane-name"
          onClick={show}
        />
        {node.spec.songRole !== 'curve' && (
          <span>
            {toggle('mute', 'Mute')}
            {toggle('solo', 'Solo')}
            <TimelineButton
              label={`Arm ${label}`}
              hint="Play it from your keys, and record into it"
              icon="record"
              look="ink-arm"
              pressed={isArmed}
              onClick={() => recorder.arm(isArmed ? undefined : id)}
            />
          </span>
        )}
        {fader && <Fader timeline={timeline} fader={fader} label={label} />}
      </fieldset>
    ),
    [node, fader, color, isCurrent, isArmed],
  );
}

function Fader({
  timeline: { bench },
  fader,
  label,
}: {
  timeline: Timeline;
  fader: PatchNode;
  label: string;
}): JSX.Element {
  const [knob, level] = [{ node: fader.id, port: 'level' }, Number(fader.params.level)];
  const { min, max } = fader.spec.params.level as NumberParam;
  const text = formatNumber(level, 'dB');
  return (
    <div class="ink-fader">
      <input
        type="range"
        aria-label={`Level of ${label}`}
        aria-valuetext={text}
        {...{ min, max, step: 0.5, value: level }}
        onPointerDown={() => bench.editor.history.stopMerging()}
        onInput={({ currentTarget }) => changeParam(bench, knob, currentTarget.valueAsNumber, true)}
        onDblClick={() => stepParam(bench, knob, 'reset')}
      />
      <span aria-hidden="true">{text}</span>
    </div>
  );
}

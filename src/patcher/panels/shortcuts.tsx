import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Editor, formatKeys } from '../../editor/index.ts';

type Line = readonly [what: string, how: string];

const POINTER: Line[] = [
  ['Add a node', 'Double-click, or type'],
  ['Connect', 'Drag or tap from port to port'],
  ['Add a connected node', 'Drop a cable on the canvas'],
  ['Splice a node in', 'Drop it on a cable'],
  ['Repatch or unplug', "Drag the cable's end"],
  ['Turn a knob', 'Drag; finely with Shift'],
  ['Type a value', 'Click it'],
  ['Reset a knob', 'Double-click'],
  ['Pan', 'Space, middle button, two fingers'],
  ['Zoom', 'Wheel or pinch'],
];

const KEYBOARD: Line[] = [
  ['Reach nodes, ports and knobs', 'Tab'],
  ['Connect a port, edit a value', 'Enter'],
  ['Turn a knob, move in a grid', 'Arrows'],
  ['Change a step', '+ and -'],
  ['Move the selection', 'Arrows; by ten with Shift'],
  ['Notes, while a Keyboard sounds', 'A to ; and W to P'],
  ['Octave down, up', 'Z, X'],
];

const timelineLines = (): Line[] => [
  ['Start or pause', 'Space'],
  ['Record a take', formatKeys('Shift+Space')],
  ['Add a clip or a point, open a clip', 'Double-click, or Enter'],
  ['Select the next', formatKeys('Mod+ArrowRight')],
  ['Move, transpose', 'Drag, or arrows'],
  ['Change a length', 'Drag an end, or Shift and arrows'],
  ['Stretch a clip in time', 'Shift-drag its end'],
  ['Drag with no snapping', 'Alt'],
  ['Duplicate', formatKeys('Mod+D')],
  ['Split at the playhead', formatKeys('Mod+E')],
  ['Quantise', formatKeys('Mod+U')],
  ['Loop the selection', formatKeys('Mod+L')],
  ['Mute a clip', '0'],
  ['Zoom', '+ and -, or a pinch'],
];

function Section({ title, lines }: { title: string; lines: readonly Line[] }): JSX.Element {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {lines.map(([what, how]) => (
          <div key={what}>
            <dt>{what}</dt>
            <dd>{how}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function Shortcuts({
  editor,
  showsTimeline,
  close,
}: {
  editor: Editor;
  showsTimeline: boolean;
  close(): void;
}): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const commands = editor.commands.flatMap(({ label, keys: [key] = [] }): Line[] =>
    key && !/^(Shift\+)?Arrow/.test(key) ? [[label, formatKeys(key)]] : [],
  );
  return (
    <dialog ref={dialog} class="ink-shortcuts" aria-label="Shortcuts" onClose={close}>
      <header>
        <h2>Shortcuts</h2>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </header>
      <div>
        <Section title="Pointer" lines={POINTER} />
        <Section title="Keyboard" lines={KEYBOARD} />
        {showsTimeline && <Section title="Timeline" lines={timelineLines()} />}
        <Section title="Commands" lines={commands} />
      </div>
    </dialog>
  );
}

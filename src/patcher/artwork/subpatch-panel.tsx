import type { JSX } from 'preact';
import type { Box } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import type { Workbench } from '../workbench.ts';
import { instrumentOf } from './instrument.ts';
import { usePanel } from './use-panel.ts';

interface Props {
  readonly bench: Workbench;
  readonly contents: SvgElement;
  /** The panel's box among the contents, and its room on the face. */
  readonly viewBox: Box;
  readonly box: Box;
}

/** A subpatch's panel on its face. Only an HTML element can have the shadow root that a file's artwork needs. */
export function SubpatchPanel({ bench, contents, viewBox, box }: Props): JSX.Element {
  const host = usePanel(
    bench,
    () => instrumentOf(bench),
    { container: contents, viewBox },
    JSON.stringify(viewBox),
  );
  return (
    <foreignObject {...box}>
      <div class="ink-panel-frame">
        <div ref={host} />
      </div>
    </foreignObject>
  );
}

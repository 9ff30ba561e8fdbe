import { type Signal, useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { centerOf } from '../../../graph/svg/geometry.ts';
import type { SvgElement } from '../../../graph/svg/tree.ts';
import { openSearch } from '../actions/open-search.ts';
import { showScope } from '../actions/subpatches.ts';
import { PerformButton } from '../artwork/perform-view.tsx';
import type { Workbench } from '../workbench.ts';
import { counted } from './describe.ts';

interface Props {
  readonly bench: Workbench;
}

export function TopBar({
  bench,
  inspecting,
  playButton,
}: Props & { inspecting: Signal<boolean>; playButton: boolean }): JSX.Element {
  const { editor, sound } = bench;
  const stopped = sound.state.value === 'stopped';
  const faults = bench.faults.value.length;
  const search = (): void => {
    const { x, y } = centerOf(editor.view.visible.peek());
    openSearch(bench, { x: x - 80, y: y - 120 });
  };
  const showFaults = (): void => {
    editor.select([]);
    inspecting.value = true;
  };
  return (
    <div class="ink-top-bar">
      <div class="ink-pill">
        {playButton && (
          <button type="button" onClick={() => editor.run('toggle-sound')}>
            {stopped ? 'Play' : 'Stop'}
          </button>
        )}
        <button type="button" onClick={search}>
          <span aria-hidden="true">+ </span>Add node
        </button>
        <button type="button" onClick={() => editor.run('tidy')}>
          Tidy
        </button>
      </div>
      <div class="ink-pill">
        {faults > 0 && (
          <button type="button" class="ink-alarm" onClick={showFaults}>
            {counted(faults, 'fault')}
          </button>
        )}
        <button
          type="button"
          aria-label="Shortcuts"
          title="Shortcuts"
          onClick={() => editor.run('shortcuts')}
        >
          ?
        </button>
        <PerformButton bench={bench} />
        {(bench.timeline.hasSong.value || bench.timeline.isShown.value) && (
          <button
            type="button"
            aria-pressed={bench.timeline.isShown.value}
            onClick={() => editor.run('timeline')}
          >
            Timeline
          </button>
        )}
        <button
          type="button"
          aria-pressed={inspecting.value}
          onClick={() => {
            inspecting.value = !inspecting.value;
          }}
        >
          Inspector
        </button>
      </div>
    </div>
  );
}

export function Breadcrumb({ bench }: Props): JSX.Element | null {
  const trail: { scope: SvgElement | undefined; label: string }[] = [];
  for (let scope = bench.editor.scope.value; scope?.parent; ) {
    const subpatch = bench.patch.nodes.get(scope.parent);
    trail.unshift({ scope, label: subpatch?.label ?? '' });
    scope = subpatch?.scope;
  }
  if (trail.length === 0) return null;
  return (
    <nav class="ink-pill ink-breadcrumb" aria-label="Subpatches">
      {[{ scope: undefined, label: 'Patch' }, ...trail].map(({ scope, label }, depth) => (
        <button
          key={depth}
          type="button"
          aria-current={depth === trail.length ? 'location' : undefined}
          onClick={() => showScope(bench, scope)}
        >
          {label}
        </button>
      ))}
    </nav>
  );
}

export function EmptyHint({ bench }: Props): JSX.Element | null {
  const isEmpty = useComputed(() => bench.scene.nodes.value.size === 0 && !bench.popup.value).value;
  return isEmpty ? <p class="ink-empty-hint">Double-click, or start typing, to add a node.</p> : null;
}

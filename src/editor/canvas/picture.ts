import { computed, effect, untracked } from '@preact/signals';
import { ORIGIN, type Point } from '../../../graph/svg/geometry.ts';
import { frameTime } from '../../../graph/svg/style/animation.ts';
import { SVG_NAMESPACE, type SvgElement } from '../../../graph/svg/tree.ts';
import { STAGE_MARK } from '../../safety/css.ts';
import type { Editor } from '../editor.ts';
import { Mirror } from './mirror.ts';
import { ROOT_UNIT_STYLES } from './root-units.ts';
import { createSurface } from './surface.ts';
import { Typography } from './typography.ts';

// In a layer, so that these outrank even the file's `!important` rules.
const GUARD_STYLES = `@layer {
  :host { all: initial !important; }
  :host > svg {
    all: initial !important; position: absolute !important; inset: 0 !important;
    width: 100% !important; height: 100% !important; cursor: inherit !important; user-select: none !important;
  }
  :host, svg * { cursor: inherit !important; }
  svg * { pointer-events: visiblePainted !important; transition: none !important; }
  :host > svg:not([data-playing]) * { animation-play-state: paused !important; }
  ${ROOT_UNIT_STYLES}
}`;

/** Offsets to try around a press, nearest first, so that a hairline can be picked. */
const NEARBY = [0.5, 1, 1.5, 2, 2.5, 3, 4].flatMap((reach) =>
  [reach, -reach].flatMap((step) => [
    { x: step, y: 0 },
    { x: 0, y: step },
  ]),
);

export interface Picture {
  /** The artwork at a point of the browser's viewport. Looking `nearby` too costs more. */
  elementAt(client: Point, nearby: boolean): SvgElement | undefined;
  remove(): void;
}

/** Draws the document in a shadow root of `host`, which keeps its ids and styles from the page. */
export function showPicture(editor: Editor, host: HTMLElement, focus: () => void): Picture {
  const shadow = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const guard = new CSSStyleSheet();
  guard.replaceSync(GUARD_STYLES);
  shadow.adoptedStyleSheets = [guard];
  const stage = host.ownerDocument.createElementNS(SVG_NAMESPACE, 'svg');
  stage.setAttribute(STAGE_MARK, '');
  stage.setAttribute('preserveAspectRatio', 'none');
  // An animation may still give a link an address within the page.
  for (const type of ['click', 'auxclick']) stage.addEventListener(type, (event) => event.preventDefault());
  shadow.replaceChildren(stage);

  const typography = new Typography(shadow);
  const mirror = new Mirror(editor, stage, typography);

  /** Each `<svg>` element runs the animations in it by a clock of its own. */
  const clocks = stage.getElementsByTagName('svg');

  function setClocks(): void {
    const playing = editor.playing.value;
    const { element, frame } = editor.detail.value ?? {};
    const time =
      element && frame !== undefined && editor.revision.value ? frameTime(element, frame) : undefined;
    stage.toggleAttribute('data-playing', playing);
    for (const svg of clocks) {
      if (playing) svg.unpauseAnimations();
      else svg.pauseAnimations();
      if (!playing && time !== undefined) svg.setCurrentTime(time);
    }
  }

  /** While no animation frame is selected, edits go to the first, so that is the one to show. */
  function rewind(): void {
    void [editor.selection.value, editor.revision.value];
    if (editor.detail.value?.frame !== undefined || editor.playing.peek()) return;
    for (const svg of clocks) svg.setCurrentTime(0);
  }

  function settle(): void {
    if (typography.learn(editor.document.root, stage) && !editor.scope.peek()) mirror.rebuild();
    typography.shareFonts();
    setClocks();
  }
  const policy = computed(() => {
    const { externalResources, page } = editor.settings.value;
    return `${externalResources} ${page} ${editor.scope.value === undefined}`;
  });
  const stops = [
    policy.subscribe(() => {
      if (editor.scope.peek()) mirror.clear();
      else mirror.rebuild();
      settle();
    }),
    editor.document.subscribe((diff) => {
      if (editor.scope.peek()) return;
      untracked(() => {
        mirror.apply(diff);
        if (diff.some((change) => change.kind !== 'update' || change.element === editor.document.root))
          settle();
      });
    }),
    effect(() => {
      const { x, y, width, height } = editor.view.visible.value;
      if (width > 0 && height > 0) stage.setAttribute('viewBox', `${x} ${y} ${width} ${height}`);
    }),
    effect(rewind),
    effect(setClocks),
  ];
  editor.surface.value = { ...createSurface(mirror, stage, shadow, typography), focus };

  return {
    elementAt({ x, y }, nearby) {
      if (!editor.surface.peek()?.boxOf(editor.document.root)) return undefined;
      for (const offset of nearby ? [ORIGIN, ...NEARBY] : [ORIGIN]) {
        const element = mirror.sourceOf(shadow.elementFromPoint(x + offset.x, y + offset.y));
        if (element && element !== editor.document.root) return element;
      }
      return undefined;
    },
    remove() {
      for (const stop of stops) stop();
      editor.surface.value = undefined;
      mirror.clear();
      stage.remove();
      typography.shareFonts();
    },
  };
}

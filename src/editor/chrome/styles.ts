/** The host's `--ink-*` properties, each with a fallback for a light and a dark page. */
const token = (name: string, light: string, dark: string): string =>
  `var(--ink-${name}, light-dark(${light}, ${dark}))`;

const canvas = token('canvas', '#f4f2ed', '#16171c');
const surface = token('surface', '#ffffff', '#21232b');
const raised = token('raised', '#eceae4', '#2c2f39');
const border = token('border', '#d5d2c9', '#3a3e4a');
const text = token('text', '#22242b', '#e9e8e4');
const muted = token('muted', '#63666f', '#a0a4b0');
const accent = token('accent', '#3558d6', '#8aa4ff');
const danger = token('danger', '#c2352b', '#ff8a80');

// The selection lies on a white page as often as on the canvas, so its default suits both.
const selection = 'var(--ink-selection, #4c6ef5)';
const band = `var(--ink-selection-box, ${selection})`;
const anchorStroke = `var(--ink-anchor-stroke, ${selection})`;
const anchorFill = 'var(--ink-anchor-fill, #ffffff)';

const FONT = `font: 13px/1.35 system-ui, sans-serif; color: ${text};`;
const FLOATING = `background: ${surface}; border: 1px solid ${border}; border-radius: 8px; box-shadow: 0 2px 10px #0000001a;`;
const FIELD = `box-sizing: border-box; height: 26px; padding: 0 6px; font: inherit; color: inherit;
  background: ${surface}; border: 1px solid ${border}; border-radius: 5px;`;

const SHARED = `
:is(.ink-editor, .ink-panel, .ink-menu) .ink-icon { flex: none; width: 16px; height: 16px; fill: none; stroke: currentColor;
  stroke-width: 1.4; stroke-linecap: round; stroke-linejoin: round; }
:is(.ink-bar, .ink-panel) .ink-button { all: unset; box-sizing: border-box; display: inline-flex; flex: none; align-items: center;
  justify-content: center; min-width: 28px; height: 28px; padding: 0 6px; border-radius: 5px; cursor: pointer; white-space: nowrap; }
:is(.ink-bar, .ink-panel) .ink-button:hover:enabled { background: ${raised}; }
:is(.ink-bar, .ink-panel) .ink-button[aria-pressed=true] { color: ${accent}; background: ${raised}; }
:is(.ink-bar, .ink-panel) .ink-button:disabled { opacity: .45; cursor: default; }
:is(.ink-bar, .ink-panel) :is(.ink-button, input, select):focus-visible { outline: 2px solid ${accent}; outline-offset: -1px; }
@media (pointer: coarse) { :is(.ink-bar, .ink-panel) .ink-button { min-width: 36px; height: 36px; } }
`;

export const EDITOR_STYLES = `${SHARED}
.ink-editor { position: relative; width: 100%; height: 100%; min-height: 200px; overflow: clip; isolation: isolate; ${FONT} }
.ink-canvas { position: absolute; inset: 0; overflow: clip; outline: none; touch-action: none; user-select: none;
  -webkit-user-select: none; -webkit-touch-callout: none; background: var(--ink-background, ${canvas}); }
.ink-canvas:focus-visible::after { content: ''; position: absolute; inset: 0; pointer-events: none;
  border: 1px solid color-mix(in srgb, ${accent} 55%, transparent); }
.ink-canvas[data-grab], .ink-canvas[data-grab] * { cursor: grab !important; }
.ink-canvas[data-mode=pan] { cursor: grabbing !important; }
.ink-picture, .ink-layer { position: absolute; inset: 0; width: 100%; height: 100%; }
.ink-picture { contain: strict; }
.ink-layer { pointer-events: none; }
.ink-page { fill: var(--ink-page, #ffffff); }
.ink-page-edge { fill: ${border}; }
.ink-grid { background-image: radial-gradient(circle, #8888 1px, transparent 1.2px); }
.ink-outline, .ink-scale-box, .ink-stem { fill: none; stroke: ${selection}; }
.ink-outline { opacity: .8; }
.ink-scale-box { opacity: .8; stroke-dasharray: 4 3; }
.ink-stem { stroke: ${anchorStroke}; opacity: .7; }
.ink-band { fill: ${band}; fill-opacity: .12; stroke: ${band}; }
.ink-band[data-crossing=true] { stroke-dasharray: 5 3; }
.ink-anchor, .ink-scale-handle { fill: ${anchorFill}; stroke: ${anchorStroke}; stroke-width: 1.5; }
.ink-anchor.ink-control-point { fill: ${anchorStroke}; stroke: ${anchorFill}; stroke-width: 1; }
.ink-grip { fill: none; pointer-events: all; cursor: move; }
@media (pointer: coarse) { .ink-grip { r: 12px; } }
.ink-editor .ink-text-field { ${FIELD} width: calc(100% - 8px); margin: 4px; outline: 2px solid ${accent};
  pointer-events: auto; user-select: text; -webkit-user-select: text; }

.ink-bar { position: absolute; box-sizing: border-box; display: flex; align-items: center; gap: 2px; margin: 0; padding: 3px; ${FLOATING} }
.ink-zoom-bar { left: 12px; bottom: 12px; }
.ink-bar .ink-button.ink-zoom-level { min-width: 48px; font-size: 12px; font-variant-numeric: tabular-nums; }
.ink-tool-bar { left: 12px; top: 12px; flex-flow: column wrap; max-height: calc(100% - 72px); }
.ink-panel-bar { right: 12px; top: 12px; }
.ink-hint-bar, .ink-notice { left: 50%; translate: -50%; width: max-content; max-width: calc(100% - 24px); }
.ink-hint-bar { top: 12px; flex-wrap: wrap; justify-content: center; }
.ink-hint-bar span { padding: 0 8px; color: ${muted}; }
.ink-notice { bottom: 60px; padding: 8px 12px; pointer-events: none; }
.ink-floating-panel { position: absolute; right: 12px; top: 56px; width: 264px; max-height: calc(100% - 70px); overflow: auto; ${FLOATING} }
`;

export const MENU_STYLES = `
.ink-menu { position: fixed; inset: auto; box-sizing: border-box; margin: 0; padding: 4px; min-width: 190px; max-width: 320px; max-height: calc(100vh - 12px);
  overflow: auto; outline: none; user-select: none; ${FONT} ${FLOATING} }
.ink-menu > button { all: unset; box-sizing: border-box; display: flex; align-items: center; gap: 20px; width: 100%;
  min-height: 26px; padding: 0 6px 0 10px; border-radius: 5px; white-space: nowrap; }
.ink-menu > button > span { flex: 1; overflow: hidden; text-overflow: ellipsis; }
.ink-menu > button:is(:focus, [aria-expanded=true]) { background: ${raised}; }
.ink-menu > button:focus-visible { box-shadow: inset 2px 0 ${accent}; }
.ink-menu .ink-keys { flex: none; padding-right: 4px; font-size: 12px; color: ${muted}; }
.ink-menu > hr { all: revert; margin: 4px 6px; border: 0; border-top: 1px solid ${border}; }
@media (pointer: coarse) { .ink-menu > button { min-height: 38px; } .ink-menu .ink-keys { display: none; } }
`;

export const PANEL_STYLES = `${SHARED}
.ink-panel { ${FONT} }
.ink-panel fieldset { display: grid; gap: 6px; min-width: 0; margin: 0; padding: 10px 12px 12px; border: 0; }
.ink-panel fieldset ~ fieldset { border-top: 1px solid ${border}; }
.ink-panel fieldset fieldset { padding: 6px 0; }
.ink-panel legend { float: left; padding: 0; font-size: 12px; font-weight: 600; }
.ink-panel .ink-field-row { display: flex; align-items: center; gap: 6px; min-width: 0; }
.ink-panel .ink-field-row > .ink-field-label { flex: 0 0 76px; font-size: 12px; color: ${muted}; }
.ink-panel .ink-field-row.ink-wrap { flex-wrap: wrap; }
.ink-panel :is(input, select) { ${FIELD} flex: 1; width: 0; min-width: 0; margin: 0; }
.ink-panel input[type=color] { flex: 0 0 34px; padding: 0 2px; cursor: pointer; }
.ink-panel input[aria-invalid=true] { border-color: ${danger}; outline-color: ${danger} !important; }
.ink-panel .ink-button.ink-outlined { height: 26px; padding: 0 8px; font-size: 12px; border: 1px solid ${border}; }
.ink-panel .ink-gradient { height: 12px; border: 1px solid ${border}; border-radius: 5px; }
.ink-panel .ink-empty { margin: 0; padding: 12px; color: ${muted}; }
`;

export const SOURCE_STYLES = `
.ink-source { display: flex; flex-direction: column; height: 100%; min-height: 120px; background: ${surface}; ${FONT} }
.ink-source-text { flex: 1; min-height: 0; }
.ink-source .ink-source-error { all: unset; box-sizing: border-box; display: block; width: 100%; padding: 8px 12px; font-size: 12px;
  color: ${danger}; border-top: 1px solid ${border}; cursor: pointer; }
.ink-source .ink-source-error:focus-visible { text-decoration: underline; }
`;

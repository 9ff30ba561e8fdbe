import type { JSX } from 'preact';
import type { Engine } from '../../../audio/engine.ts';
import type { PortRef } from '../../../graph/node.ts';
import type { Signal } from '../../../graph/node-spec.ts';
import { formatNumber, noteName } from '../../../graph/values/format-value.ts';
import type { CableView } from '../canvas/scene.ts';
import { useFrames, useReadings } from '../canvas/use-reader.ts';
import type { Workbench } from '../workbench.ts';
import { describePort, describeSignal } from './describe.ts';

const [WIDTH, HEIGHT] = [180, 36];

/** What the cable under the pointer carries. */
export function CableTip({ bench }: { bench: Workbench }): JSX.Element | null {
  const { editor } = bench;
  const view = bench.hovered.value;
  const at =
    view &&
    editor.mode.value === 'none' &&
    !bench.popup.value &&
    !editor.menu.value &&
    editor.pointerAt.value;
  if (!at || !bench.scene.cables.value.has(view.element)) return null;
  const { width, height } = editor.view.size.value;
  const place = {
    ...(at.x > width - 260 ? { right: `${width - at.x + 12}px` } : { left: `${at.x + 14}px` }),
    ...(at.y > height - 140 ? { bottom: `${height - at.y + 12}px` } : { top: `${at.y + 14}px` }),
  };
  return (
    <div class="ink-tip" role="tooltip" style={place}>
      <CableSummary bench={bench} view={view} />
    </div>
  );
}

export function CableSummary({ bench, view }: { bench: Workbench; view: CableView }): JSX.Element {
  const { from, to, amount } = view.connector.value;
  const look = view.look.value;
  const engine = bench.sound.engine.value;
  return (
    <>
      <strong>
        {describePort(bench, from)} → {describePort(bench, to)}
      </strong>
      <span>
        {describeSignal(look)}
        {amount !== 1 && ` · × ${formatNumber(amount)}`}
      </span>
      {engine && <Probe engine={engine} source={bench.patch.resolve(from)} signal={look.signal} />}
    </>
  );
}

function describeValue(signal: Signal, value: number, peak: number): string {
  if (signal === 'audio')
    return peak > 1e-5 ? `peak ${formatNumber(peak)} (${(20 * Math.log10(peak)).toFixed(1)} dB)` : 'silent';
  return signal === 'pitch'
    ? `${noteName(value)} (${formatNumber(value, 'st')})`
    : `value ${formatNumber(value)}`;
}

function Probe({
  engine,
  source,
  signal,
}: {
  engine: Engine;
  source: PortRef;
  signal: Signal;
}): JSX.Element | null {
  useFrames().value;
  const [reading] = useReadings(
    () => [engine.probe(source.node, source.port)],
    [engine, source.node, source.port],
  );
  if (!reading) return null;
  const { samples, value } = reading;
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const shown = signal === 'audio' ? samples.subarray(-4 * WIDTH) : samples;
  const points = Array.from({ length: WIDTH }, (_, x) => {
    const sample = shown[Math.floor((x * shown.length) / WIDTH)] ?? 0;
    return `${x},${(HEIGHT / 2 - ((HEIGHT / 2 - 2) * sample) / Math.max(peak, 1)).toFixed(1)}`;
  });
  return (
    <>
      <svg width={WIDTH} height={HEIGHT} aria-hidden="true" style={{ color: `var(--ink-${signal})` }}>
        <rect class="ink-well" width={WIDTH} height={HEIGHT} rx={4} />
        <polyline class="ink-trace" points={points.join(' ')} />
      </svg>
      <span>{describeValue(signal, value, peak)}</span>
    </>
  );
}

import { rangeOf } from '../../../drawing/song/lanes.ts';
import { setParam } from '../../../graph/edits/wiring.ts';
import type { PortRef } from '../../../graph/node.ts';
import { isPortParam } from '../../../graph/node-spec.ts';
import { type CurvePoint, curveNotation, valueAt } from '../../../graph/song/curve.ts';
import { automate } from '../edits/nodes.ts';
import type { Timeline } from '../timeline.ts';

/** In beats: the least between two points, and the pause after which a knob counts as let go. */
const [SPACING, PAUSE] = [1 / 16, 1 / 2];

/** Writes each knob that is turned into its curve, over what the curve had there. Returns a function that stops. */
export function recordKnobs(timeline: Timeline, now: () => number | undefined): () => void {
  const { bench } = timeline;
  const { editor, patch } = bench;
  const lastMoves = new Map<string, number>();

  function write(knob: PortRef, before: number, value: number, beat: number): void {
    const curve = automate(bench, knob, before);
    if (!curve || curve.faults.length > 0) return;
    const points = curveNotation.itemsOf(String(curve.params.points));
    const bend = points[0]?.bend === 'step' ? 'step' : 0;
    const at = Math.max(0, Math.round(beat / SPACING) * SPACING);
    const last = lastMoves.get(curve.id) ?? Number.NEGATIVE_INFINITY;
    const goesOn = at >= last && at - last < PAUSE;
    lastMoves.set(curve.id, at);
    // A move begins with a point on the old curve, so that all before it stays as it was.
    const from = goesOn ? last : Math.max(0, at - SPACING);
    const start: CurvePoint[] =
      goesOn || from === at
        ? []
        : [{ at: from, value: valueAt(points, from, rangeOf(curve).scale) ?? before, bend }];
    const kept = points.filter(
      (point) => point.at > at || point.at < from || (goesOn && point.at === last && last < at),
    );
    editor.edit((transaction) => {
      setParam(
        transaction,
        patch,
        { node: curve.id, port: 'points' },
        curveNotation.write([...kept, ...start, { at, value, bend }]),
      );
      // The cable adds to the knob, so the curve takes off what the knob now has.
      setParam(transaction, patch, { node: curve.id, port: 'base' }, value);
    }, 'take');
  }

  return patch.subscribe(({ nodes }) => {
    const beat = nodes.length > 0 ? now() : undefined;
    if (beat === undefined) return;
    for (const { before, after } of nodes) {
      for (const [port, param] of Object.entries(after.spec.params)) {
        const [was, value] = [Number(before.params[port]), Number(after.params[port])];
        // A knob on a subpatch's face is reported twice, and is recorded there.
        if (!isPortParam(param) || was === value || after.exposed.has(port)) continue;
        queueMicrotask(() => editor.attempt(() => write({ node: after.id, port }, was, value, beat)));
      }
    }
  });
}

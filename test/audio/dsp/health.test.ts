import { expect, test, vi } from 'vitest';
import { Health } from '../../../audio/dsp/worklet/health.ts';

test('load is the share of time at work, and a drop-out is time lost for good', () => {
  let [report, now, due] = [undefined, 1e6, 1e6];
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => Math.floor(now));
  const health = new Health(48_000, (latest) => (report = latest));
  /** A sound card asks for eight quanta at a time. */
  const play = (seconds, load) => {
    for (let quantum = 0; quantum < seconds * 375; quantum++) {
      if (quantum % 8 === 0) now = Math.max(now, due);
      health.begin();
      now += (load * 128) / 48;
      due += 128 / 48;
      health.end();
    }
    return report;
  };

  expect(play(2, 0.3)).toMatchObject({ load: expect.closeTo(0.3, 1), dropouts: 0 });
  now += 30;
  expect(play(2, 0.8), 'late, but caught up').toMatchObject({ load: expect.closeTo(0.8, 1), dropouts: 0 });
  due += 40;
  expect(play(2, 0.3).dropouts).toBe(1);
  due += 5000;
  expect(play(2, 0.3).dropouts, 'suspended').toBe(1);
  expect(play(2, 1.5).dropouts).toBeGreaterThan(3);
  clock.mockRestore();
});

import { existsSync, readFileSync } from 'node:fs';
import { serializeSvg } from '../../../graph/svg/serialize.ts';
import { convertNoiseCraft } from '../../../src/import/noisecraft/convert.ts';
import { releasedExamples } from '../../support/release.ts';
import { timePatch } from '../audio/time-patch.ts';
import { check, inTurns, median, medianRatio, printTable, withPages } from '../harness.ts';
import { withRelease } from '../release.ts';

/** NoiseCraft's examples are GPL, and so are not part of the project. */
const LARGEST = `${process.env.NOISECRAFT ?? '../shared/data/noisecraft'}/2instruments_1207_nodes.ncft`;
const SECONDS = 60;

export async function noisecraftSuite() {
  if (!existsSync(LARGEST)) return console.log(`\nThere is no ${LARGEST}, so NoiseCraft is left out.`);
  const largest = serializeSvg(await convertNoiseCraft(readFileSync(LARGEST), { warn: console.warn }));
  const [, nightDrive] = releasedExamples().find(([name]) => name === 'night-drive.svg');
  await withPages('test/bench/audio', ['index.html'], (browser, url) =>
    withRelease(async (releaseUrl) => {
      const speedOf = async (address: string, text: string) => {
        const page = await browser.newPage();
        await page.goto(address);
        return async () => {
          const { milliseconds, level } = await timePatch(page, text, SECONDS);
          check(level > 0.005, 'a patch was silent');
          return (1000 * SECONDS) / milliseconds;
        };
      };
      const { release, now } = await inTurns({
        release: await speedOf(releaseUrl, nightDrive),
        now: await speedOf(url, largest),
      });
      printTable(
        "A minute of NoiseCraft's largest example, in times real time, reading and compiling included",
        ['speed', 'night-drive in the release', 'ratio'],
        [[median(now), median(release), medianRatio(now, release)]],
      );
    }),
  );
}

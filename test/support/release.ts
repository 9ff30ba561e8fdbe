import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** What version 0.1.0 shipped and wrote. None of it may change. */
export const RELEASE = 'test/fixtures/release-0.1';

/** The name and text of each of its examples. */
export const releasedExamples = () =>
  readdirSync(`${RELEASE}/examples`).map((name) => [
    name.replace(/z$/, ''),
    gunzipSync(readFileSync(`${RELEASE}/examples/${name}`)).toString(),
  ]);

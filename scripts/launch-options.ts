import type { LaunchOptions } from 'playwright';
import { findBrowser } from './find-browser.mjs';

/** How every test, benchmark and script starts Chromium. */
export function launchOptions(...flags: string[]): LaunchOptions {
  return { executablePath: findBrowser(), args: ['--disable-gpu', '--disable-quic', ...flags] };
}

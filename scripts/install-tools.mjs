import { installWithApt, isInstalled } from './apt.mjs';
import { findOnPath } from './find-browser.mjs';

// By Debian's name for each, the commands that it may go by.
const TOOLS = {
  'firefox-esr': ['firefox-esr', 'firefox'],
  inkscape: ['inkscape'],
  git: ['git'],
  'webkit2gtk-driver': ['WebKitWebDriver'],
  xvfb: ['Xvfb'],
  fluidsynth: ['fluidsynth'],
  midicsv: ['midicsv'],
};

const missing = () =>
  Object.entries(TOOLS).flatMap(([name, commands]) => (findOnPath(commands) ? [] : [name]));

// These bring no command: WebKit's AAC decoder, and a General MIDI SoundFont.
const COMPANIONS = ['gstreamer1.0-libav', 'timgm6mb-soundfont'];

const wanted = [...missing(), ...COMPANIONS.filter((name) => !isInstalled(name))];
if (wanted.length > 0) installWithApt(wanted);
if (missing().length > 0) {
  console.error(`These tests need ${missing().join(' and ')} on PATH.`);
  process.exit(1);
}

import { installWithApt, isInstalled } from './apt.mjs';
import { findOnPath } from './find-browser.mjs';
import { pluginTools } from './plugin-tools.mjs';

// By Debian's name for each, the commands that it may go by.
const TOOLS = {
  'firefox-esr': ['firefox-esr', 'firefox'],
  inkscape: ['inkscape'],
  git: ['git'],
  'webkit2gtk-driver': ['WebKitWebDriver'],
  xvfb: ['Xvfb'],
  ffmpeg: ['ffmpeg'],
  fluidsynth: ['fluidsynth'],
  midicsv: ['midicsv'],
  gcc: ['gcc'],
  'g++': ['g++'],
  clang: ['clang'],
  tcc: ['tcc'],
  make: ['make'],
  'pkg-config': ['pkg-config'],
  lv2file: ['lv2file'],
  'lilv-utils': ['lv2info'],
};

const missing = () => [
  ...Object.entries(TOOLS).flatMap(([name, commands]) => (findOnPath(commands) ? [] : [name])),
  ...Object.entries(pluginTools()).flatMap(([name, path]) => (path ? [] : [name])),
];

// These bring no command: WebKit's AAC decoder, and a General MIDI SoundFont.
const COMPANIONS = ['gstreamer1.0-libav', 'timgm6mb-soundfont'];

const wanted = [...missing(), ...COMPANIONS.filter((name) => !isInstalled(name))];
if (wanted.length > 0) installWithApt(wanted);
if (missing().length > 0) {
  console.error(`These tests need ${missing().join(' and ')}.`);
  process.exit(1);
}

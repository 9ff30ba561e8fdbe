import { existsSync, readdirSync } from 'node:fs';

/** Looks in each folder of /usr/lib, as Debian names these by a version or a processor. @param {string} path */
const inLibraries = (path) =>
  (existsSync('/usr/lib') ? readdirSync('/usr/lib') : [])
    .map((folder) => `/usr/lib/${folder}/${path}`)
    .find((each) => existsSync(each));

/** By Debian's name for each, where it is. None of them is on PATH. */
export const pluginTools = () => ({
  'dpf-source': ['/usr/share/dpf'].find((folder) => existsSync(folder)),
  ardour: inLibraries('ardour-vst3-scanner'),
  qtractor: inLibraries('qtractor/qtractor_plugin_scan'),
});

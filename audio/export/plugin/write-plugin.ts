import { stringOf } from '../c/text.ts';
import { libraryOf } from '../c/write-c.ts';
import { hashOf } from '../pool.ts';
import { type CompiledPatch, type Exported, traitsOf } from '../target.ts';
import source from './plugin.cpp?raw';
import makefile from './plugin.mk?raw';
import readme from './readme.txt?raw';

const LONGEST_NAME = 60;

const hexOf = (text: string): string => hashOf(new TextEncoder().encode(text)).toString(16).padStart(8, '0');

/** DPF copies a name into an LV2's Turtle with no escapes, so it may hold nothing that ends a string there. */
const shownName = (text: string): string =>
  [
    ...text
      .replace(/[\p{Cc}\s]+/gu, ' ')
      .replaceAll('"', "'")
      .replaceAll('\\', '/')
      .trim(),
  ]
    .slice(0, LONGEST_NAME)
    .join('');

/** Only letters, digits and hyphens, which are safe in a makefile, a command and a URI. */
function slugOf(title: string): string {
  const words = title
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join('-').slice(0, LONGEST_NAME) ?? `patch-${hexOf(title)}`;
}

/** A symbol is a C identifier. Hosts save values by it, and DPF's own start with `lv2_`. */
function symbolsOf(ids: readonly string[]): string[] {
  const taken = new Set<string>();
  return ids.map((id) => {
    let symbol = id
      .replace(/\W/g, '_')
      .replace(/^(?=\d|lv2_)/, '_')
      .slice(0, LONGEST_NAME);
    while (taken.has(symbol)) symbol += `_${hexOf(id)}`;
    taken.add(symbol);
    return symbol;
  });
}

function infoOf(patch: CompiledPatch, order: readonly string[]): string {
  const { title, parameters } = patch;
  const { hasInput, hasMidi, hasTime } = traitsOf(patch);
  const [slug, identity] = [slugOf(title), hexOf(title)];
  const slots = symbolsOf(order).map((symbol, slot) => {
    const knob = parameters.findIndex(({ id }) => id === order[slot]);
    const name = knob < 0 ? 'Unused' : shownName(parameters[knob]?.name ?? '') || symbol;
    return ` \\\n  {"${symbol}", ${stringOf(name)}, ${knob}},`;
  });
  return `// What DPF and plugin.cpp need to know of the patch.
#pragma once

#define DISTRHO_PLUGIN_BRAND "Inkpatch"
#define DISTRHO_PLUGIN_NAME ${stringOf(shownName(title) || slug)}
#define PLUGIN_LABEL "${symbolsOf([slug])[0]}"

// Hosts know the plug-in by these three.
#define DISTRHO_PLUGIN_URI "urn:inkpatch:${slug}:${identity}"
#define DISTRHO_PLUGIN_CLAP_ID "inkpatch.${slug}.${identity}"
#define PLUGIN_UNIQUE_ID 0x${identity}

#define DISTRHO_PLUGIN_HAS_UI 0
#define DISTRHO_PLUGIN_IS_RT_SAFE 1
#define DISTRHO_PLUGIN_IS_SYNTH ${Number(!hasInput)}
#define DISTRHO_PLUGIN_NUM_INPUTS ${hasInput ? 2 : 0}
#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_WANT_LATENCY 1
#define DISTRHO_PLUGIN_WANT_MIDI_INPUT ${Number(hasMidi || !hasInput)}
#define DISTRHO_PLUGIN_WANT_TIMEPOS ${Number(hasTime)}
#define DISTRHO_PLUGIN_CLAP_FEATURES "${hasInput ? 'audio-effect' : 'instrument'}", "stereo"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "${hasInput ? 'Fx' : 'Instrument'}|Stereo"

// Each parameter's symbol, its name, and its knob.
#define PLUGIN_SLOTS${slots.join('')}
`;
}

export function writePlugin(patch: CompiledPatch): Exported {
  const { title, parameters, earlierParameters, images } = patch;
  const parameterOrder = [...new Set([...earlierParameters, ...parameters.map(({ id }) => id)])];
  const filled = (template: string): string =>
    template
      .replaceAll('@NAME@', slugOf(title))
      .replaceAll('@RATES@', images.map(({ sampleRate }) => sampleRate).join(', '));
  return {
    parameterOrder,
    files: {
      ...libraryOf(patch),
      'plugin.cpp': source,
      'DistrhoPluginInfo.h': infoOf(patch, parameterOrder),
      Makefile: filled(makefile),
      'README.md': filled(readme),
    },
  };
}

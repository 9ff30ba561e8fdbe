import { parseArgs } from 'node:util';
import { messageOf } from '../../common/errors.ts';
import { UsageError } from './failure.ts';

export const USAGE = `Usage:
  inkpatch [FILE] [--port N]         serve the app on this machine, with FILE open
  inkpatch render FILE -o OUT.wav    render a patch to stereo .wav, .flac or .mp3
      [--seconds N]                  an exact length; else a song with its tails, or 10
      [--from SECONDS] [--until SECONDS] [--stems DIR]
      [--rate 48000] [--bits 16|24|32] [--no-dither]
  inkpatch convert FILE -o OUT       make a .svg patch of a .mid or .ncft file, or a .mid of a song
  inkpatch export FILE -o DIR        write a patch as code for a game, a device or a DAW
      --to module|c|plugin [--rate 44100,48000,...]
  inkpatch check FILE... [--json]    list the faults in patches
  inkpatch nodes [--json]            list the node types

Options:
  --nodes MODULE    also use the node types that this JavaScript module exports
  --soundfont FILE  play a MIDI file with this .sf2 file's sounds, in render and convert
  -h, --help        show this
  -v, --version     show the version

FILE may be - for standard input, in render, convert, export and check, which all read .mid and .ncft too.
Exit status: 0 if all is well, 1 for a fault in a patch, 2 for a wrong call.`;

const OPTIONS = {
  port: { type: 'string' },
  output: { type: 'string', short: 'o' },
  seconds: { type: 'string' },
  from: { type: 'string' },
  until: { type: 'string' },
  stems: { type: 'string' },
  rate: { type: 'string' },
  bits: { type: 'string' },
  'no-dither': { type: 'boolean' },
  to: { type: 'string' },
  json: { type: 'boolean' },
  nodes: { type: 'string' },
  soundfont: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Flag = keyof typeof OPTIONS;
export type Flags = {
  readonly [Name in Flag]?: (typeof OPTIONS)[Name]['type'] extends 'string' ? string : boolean;
};

/** What each command takes, beside `--nodes`. */
const COMMANDS = {
  serve: { flags: ['port'], files: [0, 1] },
  render: {
    flags: ['output', 'seconds', 'from', 'until', 'stems', 'rate', 'bits', 'no-dither', 'soundfont'],
    files: [1, 1],
  },
  convert: { flags: ['output', 'soundfont'], files: [1, 1] },
  export: { flags: ['to', 'output', 'rate', 'soundfont'], files: [1, 1] },
  check: { flags: ['json'], files: [1, Infinity] },
  nodes: { flags: ['json'], files: [0, 0] },
} as const;

export type CommandName = keyof typeof COMMANDS;

export interface Call {
  readonly command: CommandName;
  readonly files: readonly string[];
  readonly flags: Flags;
}

const isCommand = (word = ''): word is CommandName => Object.hasOwn(COMMANDS, word);

function split(args: string[]): { values: Flags; positionals: string[] } {
  try {
    const parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
    const names = parsed.tokens.flatMap((token) =>
      token.kind === 'option' && token.value !== undefined ? token.name : [],
    );
    const repeated = names.find((name, index) => names.indexOf(name) < index);
    if (repeated) throw new Error(`--${repeated} can be given only once`);
    return parsed;
  } catch (error) {
    throw new UsageError(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
}

export function parseCall(args: string[]): Call {
  const { values: flags, positionals } = split(args);
  const [first, ...rest] = positionals;
  const [command, files] = isCommand(first) ? [first, rest] : (['serve', positionals] as const);
  if (flags.help || flags.version) return { command, files, flags };

  const [least, most] = COMMANDS[command].files;
  if (files.length < least) throw new UsageError(`${command} needs a file.`);
  if (files.length > most) {
    throw new UsageError(
      isCommand(first) ? `"${files[most]}" is one argument too many.` : `There is no command "${first}".`,
    );
  }
  const allowed: readonly string[] = [...COMMANDS[command].flags, 'nodes'];
  const stray = Object.keys(flags).find((name) => !allowed.includes(name));
  if (stray) throw new UsageError(`--${stray} does not go with ${command}.`);
  return { command, files, flags };
}

export function wholeNumber(flag: Flag, text: string, min: number, max: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= min && value <= max) return value;
  throw new UsageError(`--${flag} takes a whole number from ${min} to ${max}, not "${text}".`);
}

#!/usr/bin/env node
import type { NodeType } from '../../audio/define-node.ts';
import { NODE_MODULES } from '../../audio/nodes/list.ts';
import { loadNodeTypes } from '../../audio/nodes/load.ts';
import { messageOf } from '../../common/errors.ts';
import { version } from '../../package.json';
import { type Call, type CommandName, parseCall, USAGE } from './arguments.ts';
import { check } from './check.ts';
import { convert } from './convert.ts';
import { exportCommand } from './export/export.ts';
import { FAULTY_PATCH, UsageError, WRONG_CALL } from './failure.ts';
import { listNodes } from './list-nodes.ts';
import { loadNodes } from './node-modules.ts';
import { render } from './render.ts';
import { serve } from './serve.ts';

/** Gives the exit status. */
type Command = (call: Call, types: readonly NodeType[]) => number | Promise<number>;

const COMMANDS: Record<CommandName, Command> = {
  serve,
  render,
  convert,
  export: exportCommand,
  check,
  nodes: listNodes,
};

async function run(args: string[]): Promise<number> {
  const call = parseCall(args);
  const { help, version: wantsVersion, nodes } = call.flags;
  if (help || wantsVersion) {
    console.log(help ? USAGE : version);
    return 0;
  }
  const custom = nodes === undefined ? [] : await loadNodes(nodes);
  return COMMANDS[call.command](call, await loadNodeTypes(Object.keys(NODE_MODULES), custom));
}

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  console.error(`inkpatch: ${messageOf(error)}`);
  if (error instanceof UsageError) console.error('Run "inkpatch --help" to see how it is called.');
  process.exitCode = error instanceof UsageError ? WRONG_CALL : FAULTY_PATCH;
}

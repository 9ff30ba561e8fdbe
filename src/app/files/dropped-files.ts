import { media } from '../../../audio/nodes/source/media.ts';
import { dataFileParams } from '../../../graph/files/data-files.ts';
import { fileParams, namedFiles } from '../../../graph/files/named-files.ts';
import { readDocument, refuseNonPatch } from '../../../graph/files/read-document.ts';
import { PARAM } from '../../../graph/format.ts';
import type { PatchNode } from '../../../graph/node.ts';
import type { NodeSpec } from '../../../graph/node-spec.ts';
import { containsPoint, type Point } from '../../../graph/svg/geometry.ts';
import { addPicture } from '../../editor/index.ts';
import { isImportedName, isMidiName } from '../../import/importers.ts';
import type { App } from '../create-app.ts';
import type { Task } from '../notices/notices.ts';
import { type ChosenFile, isSvgFile } from './disk.ts';
import { kindOfFile } from './file-kinds.ts';

/** How far each of several files lands from the one before. */
const SPACING = 230;

/**
 * The first patch or MIDI file opens, and a SoundFont that comes with a MIDI file plays it. Any further SVG
 * file becomes a subpatch, and the other files join the document.
 */
export async function takeFiles(app: App, files: readonly ChosenFile[], at?: Point): Promise<void> {
  const document = files.find(({ file }) => isSvgFile(file) || isImportedName(file.name));
  const soundfont =
    document && isMidiName(document.file.name)
      ? files.find(({ file }) => /\.sf2$/i.test(file.name))
      : undefined;
  if (document && !(await app.opener.openFile(document, soundfont?.file))) return;
  const others = files
    .filter((chosen) => chosen !== document && chosen !== soundfont)
    .map(({ file }) => file);
  await addFiles(app, others, document ? undefined : at);
}

/** `at` is in document coordinates. Left out, it is the middle of the view. */
export async function addFiles(app: App, files: readonly File[], at?: Point): Promise<void> {
  const { notices, workspace } = app;
  const { x, y, width, height } = workspace.editor.peek().view.visible.peek();
  const start = at ?? { x: x + width / 2, y: y + height / 2 };
  const work = workspace.home.peek()?.work;
  const adding = files.map((file, index) => {
    const point = { x: start.x + (index % 4) * SPACING, y: start.y + Math.floor(index / 4) * SPACING * 1.5 };
    const spot = { point, mayReplace: at !== undefined && index === 0 };
    const words = {
      // Of two files dropped on one spot, the later wins.
      topic: spot.mayReplace ? `add at ${nodeAt(app, point)?.id ?? file.name}` : `add ${index} ${file.name}`,
      doing: `Adding "${file.name}"…`,
      failed: `"${file.name}" was not added.`,
    };
    return notices.run(words, async (task) => {
      const insert = await prepare(app, file, spot, task);
      task.signal.throwIfAborted();
      if (workspace.home.peek()?.work === work) await insert();
    });
  });
  await Promise.all(adding);
}

interface Spot {
  readonly point: Point;
  /** A node at the point takes the file, if it has use for one. */
  readonly mayReplace: boolean;
}

/** Reads the file, which is slow, and returns a function that makes the edit. */
async function prepare(app: App, file: File, spot: Spot, task: Task): Promise<() => unknown> {
  const { point } = spot;
  const { patcher, editor, isDrawing } = app.workspace;
  const [reader] = [...patcher.patch.types.values()].filter((spec) => paramsForData(spec, file).length > 0);
  if (reader && !isDrawing.peek()) {
    const [{ id }] = await Promise.all([
      patcher.assets.add(file, task),
      patcher.typeLoader.load([reader.type]),
    ]);
    return () => giveToNode(app, spot, reader.type, (spec) => paramsForData(spec, file), id);
  }
  const kind = await kindOfFile(file);
  if (kind === 'picture') return () => addPicture(editor.peek(), file, point);
  if (isDrawing.peek()) throw new Error('A drawing takes pictures only. For sound, choose File, New patch.');
  if (kind === 'svg') {
    const document = await readDocument(file);
    refuseNonPatch(document);
    return () => patcher.insertSubpatch(document, point, file.name.replace(/\.svgz?$/i, ''));
  }
  if (
    namedFiles(patcher.patch, 'link').some(({ name }) => name === file.name && patcher.links.obstacle(name))
  ) {
    return () => patcher.links.add(file);
  }
  const target = spot.mayReplace ? nodeAt(app, point) : undefined;
  const isLinked = kind === 'long' || (target !== undefined && fileParams(target.spec, 'link').length > 0);
  if (isLinked)
    return () =>
      giveToNode(app, spot, media.type, (spec) => fileParams(spec, 'link'), patcher.links.add(file));
  const { id } = await patcher.assets.add(file, task);
  return () => giveToNode(app, spot, 'sampler', (spec) => fileParams(spec, 'audio'), id);
}

/** The parameters of a type that take a file which is not sound, by its extension. */
const paramsForData = (spec: NodeSpec, { name }: File): string[] =>
  dataFileParams(spec).flatMap(([param, { extensions }]) =>
    extensions.some((extension) => name.toLowerCase().endsWith(extension)) ? [param] : [],
  );

function nodeAt({ workspace: { patcher } }: App, point: Point): PatchNode | undefined {
  const { patch, editor } = patcher;
  return patch.nodesIn(editor.scope.peek()).findLast(({ element }) => {
    const bounds = editor.boundsOf(element);
    return bounds && containsPoint(bounds, point);
  });
}

function giveToNode(
  app: App,
  { point, mayReplace }: Spot,
  type: string,
  paramsOf: (spec: NodeSpec) => string[],
  file: string,
): void {
  const { patcher } = app.workspace;
  const node = mayReplace ? nodeAt(app, point) : undefined;
  const [param] = node ? paramsOf(node.spec) : [];
  const spec = patcher.patch.types.get(type);
  if (node && param)
    patcher.editor.edit((transaction) => transaction.set(node.element, { [PARAM + param]: file }));
  else patcher.addNode(type, point, { [(spec && paramsOf(spec)[0]) ?? 'file']: file });
}

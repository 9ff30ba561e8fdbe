import { computed, effect, signal, untracked } from '@preact/signals';
import { microphone } from '../../../audio/nodes/source/microphone.ts';
import { fileParams, namedFiles } from '../../../graph/files/named-files.ts';
import { isStrippedPatch, STRIPPED_PATCH } from '../../../graph/files/read-document.ts';
import { chooseFiles, type Withheld } from '../../editor/index.ts';
import { SOUND_FILES } from '../files/file-kinds.ts';
import type { Workspace } from '../workspace.ts';
import { EXPORT_ADVICE } from './level-advice.ts';
import type { Notice, Notices } from './notices.ts';

const list = (items: Iterable<string>): string => new Intl.ListFormat('en-GB').format(new Set(items));

const WITHHELD: Partial<Record<Withheld['kind'], string>> = {
  script: 'script',
  link: 'links',
  html: 'embedded HTML',
};

const SITES_NAMED = 3;

const siteOf = (address: string): string =>
  URL.canParse(address, location.href) ? new URL(address, location.href).host || address : address;

/** Tells the user what the open document holds that is blocked, or that needs their permission. */
export function watchDocument(workspace: Workspace, notices: Notices): void {
  const { patcher, editor, home } = workspace;
  const work = computed(() => home.value?.work);

  /** A notice that was dismissed comes back only with new words, or a new document. */
  const advise = (topic: string, describe: () => Omit<Notice, 'topic' | 'tone'> | undefined): void => {
    const notice = computed(describe);
    const words = computed(() => `${work.value} ${notice.value?.text}`);
    effect(() => {
      words.value;
      const current = notice.peek();
      if (current) notices.show({ ...current, topic, tone: 'note' });
      else notices.clear(topic);
    });
  };
  const onOpening = (describe: () => string | false) => () => {
    work.value;
    const text = untracked(describe);
    return text ? { text } : undefined;
  };

  const links = signal(namedFiles(patcher.patch, 'link'));
  const readLinks = (): void => {
    links.value = namedFiles(patcher.patch, 'link');
  };
  patcher.links.subscribe(readLinks);
  patcher.patch.subscribe(({ rewired, nodes }) => {
    if (rewired || nodes.some(({ after }) => fileParams(after.spec, 'link').length > 0)) readLinks();
  });
  const linksThatAre = (obstacle: 'missing' | 'remote'): string[] =>
    links.value.map(({ name }) => name).filter((name) => patcher.links.obstacle(name) === obstacle);

  work.subscribe(() => notices.clear(EXPORT_ADVICE));

  advise(
    'stripped',
    onOpening(() => isStrippedPatch(editor.value.document) && STRIPPED_PATCH),
  );

  advise(
    'microphone',
    onOpening(
      () =>
        [...patcher.patch.nodes.values()].some(({ type }) => type === microphone) &&
        'This patch listens to your microphone while it plays. Use headphones, or it may howl.',
    ),
  );

  advise('withheld', () => {
    const kinds = list(editor.value.withheld.value.flatMap(({ kind }) => WITHHELD[kind] ?? []));
    return kinds
      ? { text: `This file contains ${kinds}, which Inkpatch keeps in the file and never runs.` }
      : undefined;
  });

  advise('remote', () => {
    const external = editor.value.withheld.value.filter(({ kind }) => kind === 'external');
    const sites = [
      ...new Set([...external.map(({ detail }) => detail), ...linksThatAre('remote')].map(siteOf)),
    ];
    if (sites.length === 0 || editor.value.settings.value.externalResources) return undefined;
    const named =
      sites.length > SITES_NAMED
        ? [...sites.slice(0, SITES_NAMED), `${sites.length - SITES_NAMED} more`]
        : sites;
    return {
      text: `This file refers to content at ${list(named)}. Nothing is fetched unless you allow it.`,
      actions: [{ label: 'Allow', run: () => workspace.allowRemote(true) }],
    };
  });

  advise('missing', () => {
    const [name] = linksThatAre('missing');
    if (name === undefined) return undefined;
    const find = async (): Promise<void> => {
      const [file] = await chooseFiles(SOUND_FILES);
      if (file) patcher.links.add(file, name);
    };
    return {
      text: `"${name}" is linked, not embedded, so it has to be found again. Choose it, or drop it here.`,
      actions: [{ label: 'Find it…', run: find }],
    };
  });
}

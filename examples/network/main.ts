import { mountEditor } from 'inkpatch/editor';
import { network } from './network.ts';

const host = document.querySelector('#editor');
const source = document.querySelector('textarea');
const picker = document.querySelector('input');

if (host && source && picker) {
  const { editor } = mountEditor(host, {
    text: source.value,
    extensions: [network],
    shapes: [],
    addItems: [],
    animations: [],
    snap: 1,
    onChange(text) {
      source.value = text;
    },
  });
  picker.addEventListener('change', () =>
    editor.attempt(async () => {
      const text = await picker.files?.[0]?.text();
      if (text !== undefined) editor.load(text);
    }),
  );
}

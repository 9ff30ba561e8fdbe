const files = import.meta.glob<string>('../../../public/patches/*.svg', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export const EXAMPLES = Object.entries(files).map(([path, text]) => ({
  name: path.replace(/.*\//, ''),
  text,
}));

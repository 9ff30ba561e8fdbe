/** The numbers in a list as SVG writes it, where a sign or a second point also starts a new one. */
export const parseNumbers = (text = ''): number[] =>
  text.match(/[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/gi)?.map(Number) ?? [];

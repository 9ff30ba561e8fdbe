/** Places for `count` nodes in a grid of a screen's proportions. Each is wired to the next in its row. */
export function grid(count: number) {
  const columns = Math.ceil(Math.sqrt(count * 1.1));
  const nodes = Array.from({ length: count }, (_, n) => ({
    id: `n${n}`,
    x: (n % columns) * 220,
    y: Math.floor(n / columns) * 150,
  }));
  const cables = nodes.flatMap(({ id }, n) => (n % columns > 0 ? { from: `n${n - 1}`, to: id } : []));
  return { nodes, cables, middle: `n${Math.floor(count / columns / 2) * columns + (columns >> 1)}` };
}

/** Resolves once a frame in which `isDrawn` held has been painted. */
export async function painted(isDrawn = () => true) {
  do await new Promise(requestAnimationFrame);
  while (!isDrawn());
  await new Promise((resolve) => setTimeout(resolve));
}

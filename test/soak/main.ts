import { soak } from './soak.ts';

const [seed = 1, rounds = 40] = process.argv.slice(2).map(Number);
const { problems, compared, heapBefore, heapAfter } = await soak({
  seed,
  rounds,
  editsPerRound: 250,
  log: console.log,
});

console.log(`${compared} signals were compared with those of a fresh engine.`);
console.log(`Heap: ${heapBefore.toFixed(1)} MB after warming up, ${heapAfter.toFixed(1)} MB at the end.`);
if (heapAfter > 1.1 * heapBefore)
  problems.push('The heap did not come back to within a tenth of its baseline.');
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;

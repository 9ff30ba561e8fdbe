// Random programs of the `code` language, each with its meaning as a JavaScript function of one sample.
import fc from 'fast-check';

const NAMES = ['x', 'y', 'z'];

// Whole numbers stay exact in single precision, so the two meanings can be compared with no tolerance.
const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '<': (a, b) => Number(a < b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '&&': (a, b) => Number(a !== 0 && b !== 0),
  '||': (a, b) => Number(a !== 0 || b !== 0),
};

const { formula, statement } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...NAMES, 'n').map((name) => ({ text: name, run: (memory) => memory[name] })),
    fc.nat(9).map((number) => ({ text: String(number), run: () => number })),
    fc
      .tuple(fc.constantFrom(...Object.keys(OPERATORS)), tie('formula'), tie('formula'))
      .map(([sign, a, b]) => ({
        text: `(${a.text} ${sign} ${b.text})`,
        run: (memory) => OPERATORS[sign](a.run(memory), b.run(memory)),
      })),
    fc.tuple(tie('formula'), tie('formula'), tie('formula')).map(([condition, a, b]) => ({
      text: `(${condition.text} ? ${a.text} : twice(${b.text}))`,
      run: (memory) => (condition.run(memory) ? a.run(memory) : 2 * b.run(memory)),
    })),
    fc.nat(3).map((at) => ({ text: `cells[${at}]`, run: (memory) => memory.cells[at] })),
  ),
  block: fc.array(tie('statement'), { maxLength: 3 }).map((all) => ({
    text: `{\n${all.map(({ text }) => text).join('\n')}\n}`,
    run: (memory) => all.map(({ run }) => run(memory)),
  })),
  statement: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(fc.constantFrom(...NAMES), tie('formula')).map(([name, value]) => ({
      text: `${name} = clamp(${value.text}, -50, 50)`,
      run: (memory) => Object.assign(memory, { [name]: Math.max(-50, Math.min(50, value.run(memory))) }),
    })),
    fc.tuple(fc.nat(3), tie('formula')).map(([at, value]) => ({
      text: `cells[${at}] = clamp(${value.text}, -50, 50)`,
      run: (memory) => memory.cells.splice(at, 1, Math.max(-50, Math.min(50, value.run(memory)))),
    })),
    fc.tuple(tie('formula'), tie('block'), tie('block')).map(([condition, yes, no]) => ({
      text: `if ${condition.text} ${yes.text} else ${no.text}`,
      run: (memory) => (condition.run(memory) ? yes : no).run(memory),
    })),
    fc.tuple(fc.nat(3), tie('block')).map(([count, body]) => ({
      text: `for i from 1 to ${count} ${body.text}`,
      run: (memory) => Array.from({ length: count }, () => body.run(memory)),
    })),
  ),
}));

export const SCALE = 2 ** -16;

export const programs = fc
  .tuple(fc.array(statement, { minLength: 1, maxLength: 5 }), formula)
  .map(([all, last]) => ({
    text: [
      'state x = 1; state y = -2; state z; state n; buffer cells = 4',
      'function twice(v) = v + v',
      ...all.map(({ text }) => text),
      `out result = (x + 3 * y + 7 * z + ${last.text}) * ${SCALE}`,
      'n += 1',
    ].join('\n'),
    samples(count) {
      const memory = { x: 1, y: -2, z: 0, n: 0, cells: [0, 0, 0, 0] };
      return Array.from({ length: count }, () => {
        for (const { run } of all) run(memory);
        const result = memory.x + 3 * memory.y + 7 * memory.z + last.run(memory);
        memory.n++;
        return result + 0;
      });
    },
  }));

const WORDS = `in out param state delay buffer function for if else return from to step log hz ms x y rate sin max
  stereo left noise constructor __proto__ source 0 1 2.5 1e9 1e999 = += ( ) [ ] { } , ; : ? + - * / ^ < ! // /* */`;

const word = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...WORDS.split(/\s+/), '\n') },
  { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
);

/** Words in any order, and good programs with a few words changed, which get much further into the reader. */
export const brokenPrograms = fc.oneof(
  fc.array(word, { maxLength: 30 }).map((words) => words.join(' ')),
  fc
    .tuple(programs, fc.array(fc.tuple(fc.nat(), fc.nat(2), word), { maxLength: 3 }))
    .map(([{ text }, edits]) => {
      const words = text.split(' ');
      for (const [at, dropped, added] of edits) words.splice(at % words.length, dropped, added);
      return words.join(' ');
    }),
);

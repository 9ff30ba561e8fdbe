import { defineNode } from '../../define-node.ts';

export const pan = defineNode({
  type: 'pan',
  family: 'mix',
  help: 'Places each voice between left and right, at equal power. On stereo it sets the balance.',
  inputs: { in: 'audio' },
  outputs: { out: 'audio' },
  params: { pan: { default: 0, min: -1, max: 1 } },
  channels: 2,
  modular({ pan }, dsp) {
    const [left, right] = dsp.stereo('in');
    // The equal-power pan law: from hard left to hard right is a quarter of a sine's cycle.
    const turn = pan.clamp(-1, 1).mul(1 / 8);
    return {
      out: [
        left.mul(
          turn
            .neg()
            .add(1 / 8)
            .sinCycles(),
        ),
        right.mul(turn.add(1 / 8).sinCycles()),
      ],
    };
  },
});

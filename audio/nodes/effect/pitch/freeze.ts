import { defineNode } from '../../../define-node.ts';
import { ComplexValue } from '../../../dsp/tools/complex.ts';
import { spectral } from '../../../dsp/tools/spectral.ts';
import { loudness, seconds, share } from '../../common-params.ts';
import { hasHeard } from '../../parts/envelopes.ts';
import { frameSizeAt } from '../../parts/phase-vocoder.ts';

export const freeze = defineNode({
  type: 'freeze',
  family: 'effect',
  help: 'Holds the sound of one moment for as long as you like, as a drone to play over.',
  keywords: ['spectral', 'sustain', 'infinite', 'drone'],
  inputs: { in: 'audio', gate: 'gate' },
  outputs: { out: 'audio' },
  params: {
    hold: { default: false, help: 'Freezes, as an open gate does.' },
    blur: { ...share(0.2), help: 'Lets the phases wander, from a glassy chord to a wash.' },
    fade: { ...seconds(0.1, 10), help: 'How long the frozen sound takes to come and to go.' },
    dry: { ...loudness(1), help: 'How much of the input is heard while it is frozen.' },
    level: loudness(1),
  },
  mixes: true,
  modular({ in: input, gate, blur, fade, dry, level }, dsp) {
    const size = frameSizeAt(dsp.sampleRate);
    const isHeld = gate.isHigh().or(dsp.setting(({ hold }) => Number(hold)));
    const ramp = dsp.state();
    const pace = dsp.value(1 / dsp.sampleRate).div(fade.max(0.005));
    const presence = ramp.set(ramp.add(isHeld.select(pace, pace.neg())).clamp(0, 1));

    const frames = spectral(dsp, size, hasHeard(dsp, input.abs().add(presence), 4 * size));
    // Each new hold takes one whole frame, which is kept until it has faded out.
    const [isHop, isDue] = [frames.elapsed.eq(0), dsp.state()];
    const wants = isDue.or(dsp.rising(isHeld));
    isDue.set(wants.and(isHop.not()));
    const follows = dsp.hold(wants.or(presence.eq(0)), isHop);

    const spectrum = frames.analyse(input);
    const [frame, advance] = [frames.memory(), frames.memory()];
    const heard = frames.memory();
    const [frozen = input] = frames.synthesize((bin) => {
      const [now, kept] = [spectrum.at(bin), advance.at(bin)];
      // Each bin goes on turning from frame to frame as it last did, and so keeps its exact frequency.
      const turn = kept.unless(follows, now.mul(heard.at(bin).conjugate()).unit());
      const wander = ComplexValue.turn(dsp.noise().mul(blur.clamp(0, 1).pow(2).mul(0.3)));
      const last = frame.at(bin);
      // Rounding would change the level over the minutes, so each turn keeps the strength that was heard.
      const source = heard.at(bin).unless(follows, now);
      const next = last.mul(turn).unit().scale(source.power().sqrt()).unless(follows, now);
      heard.write(bin, source);
      advance.write(bin, turn);
      frame.write(bin, next);
      return [next.mul(wander)];
    });
    return { out: input.mul(dsp.value(1).mix(dry, presence)).add(frozen.mul(presence.mul(level))) };
  },
});

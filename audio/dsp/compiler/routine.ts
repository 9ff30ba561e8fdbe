import { isMemory, type Region, Tier } from '../ir.ts';
import { groupsOf, KNOT_SPACING, LANES, QUANTUM } from '../memory-map.ts';
import { type Proof, proveSilence } from './analysis/silence.ts';
import { exactInputs, isSmooth } from './analysis/slowness.ts';
import type { Section, SectionInput } from './analysis/split.ts';
import type { Kernel, KernelShape } from './kernel/kernel.ts';
import { lower, type Variant } from './kernel/lower.ts';
import { schedule } from './kernel/schedule.ts';
import type { RoutineHome } from './template.ts';

/**
 * What kind of node a routine belongs to. That decides whether its states may be left as they are while it
 * is not heard.
 */
export type Role = 'source' | 'struck source' | 'filter' | 'other';

/** A kernel for one job (one group of voices of one node) at a time, and one that takes several. */
export type KernelPair = readonly [single: Kernel, several?: Kernel];

/** Interpolating an output costs about this many operations a frame. */
const INTERPOLATION_COST = 4;
const ACROSS_FRAMES: KernelShape = { lanes: 'frames', abreast: 1, stride: LANES };
const FREE_CODES = new Set(['constant', 'integer', 'read', 'write', 'check']);

/** A section with all that the runner needs to know of it: its buffers, when it may be left out, and its kernels. */
export class Routine {
  readonly isPoly: boolean;
  readonly inputs: readonly SectionInput[];
  readonly outputs: readonly Region[];
  /** For each input: the earlier routine of the same template that writes it, if one does. */
  readonly writers: readonly (number | undefined)[];
  /** Its states, delay lines and stores. */
  readonly memory: readonly Region[];
  /** By delay line or store: a state that holds what was last written to it. */
  readonly lastWritten: ReadonlyMap<Region, Region>;
  /** The memory in which the runner keeps a step's status, such as whether it rests. */
  readonly status: Region;
  readonly isDisplay: boolean;
  readonly isFromKnobs: boolean;
  /** It depends on the time or on noise, so the same inputs and states do not give the same outputs. */
  readonly isRestless: boolean;
  /** It is the oscillators or the noise of a source, which may stop while nothing hears them. */
  readonly oscillates: boolean;
  /** Its outputs are smooth where its inputs are. */
  readonly isSmooth: boolean;
  /** It is smooth, and its only states are phasors: an LFO. */
  readonly sweeps: boolean;
  /** Whether it is cheaper to interpolate its outputs than to work them out. */
  readonly interpolates: boolean;
  /** For how many quanta it must have stood still before its delay lines hold nothing old. */
  readonly patience: number;
  readonly proofs: readonly Proof[];
  readonly exactInputs: ReadonlySet<Region>;
  readonly home: RoutineHome;
  readonly #section: Section;
  readonly #kernels = new Map<string, Kernel>();

  constructor(section: Section, home: RoutineHome, earlier: readonly Routine[]) {
    const { ops, tier, isPoly } = section;
    const { role, lockstep, voices } = home;
    this.#section = section;
    this.home = home;
    this.isPoly = isPoly;
    this.inputs = [...section.inputs.values()];
    this.outputs = section.all('write').map(({ region }) => region as Region);
    this.writers = this.inputs.map(({ buffer }) => {
      const index = earlier.findIndex(({ outputs }) => outputs.includes(buffer));
      return index < 0 ? undefined : index;
    });
    this.memory = [
      ...new Set(ops.map(({ region, code }) => (code === 'address' ? undefined : region)).filter(isMemory)),
    ];
    const written = new Set(section.all('scatter').map(({ region }) => region as Region));
    this.lastWritten = new Map([...written].map((region) => [region, home.newState(region.voices)]));
    this.status = home.newState(1, 2 + groupsOf(voices));

    this.isDisplay = tier === Tier.display;
    this.isFromKnobs = tier === Tier.knob;
    this.isRestless = ops.some(({ code, region }) => code === 'frame' || (code === 'tick' && !region));
    const generates = ops.some(({ code, region }) => code === 'advance' || (code === 'tick' && !region));
    const hasStore = this.memory.some(({ kind }) => kind === 'store');
    this.oscillates = role.endsWith('source') && tier === Tier.audio && generates && !hasStore && !lockstep;
    this.isSmooth = !lockstep && isSmooth(section, home.opaque);
    this.sweeps = this.isSmooth && this.memory.length > 0;
    const work = ops.filter(({ code }) => !FREE_CODES.has(code)).length;
    this.interpolates =
      this.sweeps || (this.isSmooth && work > 2 * INTERPOLATION_COST * this.outputs.length - 3);
    const framesOf = ({ kind, bytes, voices: count }: Region): number =>
      kind === 'line' ? bytes / 4 / (count === 1 ? 1 : groupsOf(count) * LANES) : 0;
    this.patience = Math.ceil(Math.max(0, ...this.memory.map(framesOf)) / QUANTUM);
    this.exactInputs = exactInputs(section);
    this.proofs = this.#prove();
  }

  /** Whether it may stand still while nothing hears it. A filter may only if what feeds it does, which the caller sees to. */
  get canPause(): boolean {
    if (this.memory.length === 0 || this.sweeps) return true;
    if (this.lastWritten.size > 0 || this.#section.tier !== Tier.audio) return false;
    const { role } = this.home;
    if (!this.oscillates) return role === 'filter';
    // What rings on after a strike has to die away in its own time.
    const hasOnlyPhasors = this.memory.length === this.#section.all('advance').length;
    const hasOwnMute = this.proofs.some(({ inputs }) => !inputs.every(this.home.isFromKnobs));
    return (
      this.proofs.every(({ memory }) => memory.length === 0) &&
      (role === 'source' || hasOnlyPhasors || hasOwnMute)
    );
  }

  /**
   * The kernels of each variant. With `several`, also versions that run several groups of voices, or mono
   * nodes, at once.
   */
  kernels(several: boolean): Partial<Record<Variant, KernelPair>> {
    const hasMemory = this.memory.length > 0;
    const pair = (variant: Variant, doubles: boolean): KernelPair =>
      several && doubles
        ? [this.#kernel(variant, false), this.#kernel(variant, true)]
        : [this.#kernel(variant, false)];
    const canHoist = hasMemory && !this.home.lockstep && this.inputs.some(({ isAudio }) => !isAudio);
    return {
      exact: pair('exact', hasMemory && this.#canDouble),
      ...(canHoist && { still: pair('still', this.#canDouble) }),
      ...(this.interpolates && { knots: pair('knots', !this.isPoly && this.#canDouble) }),
      ...(this.sweeps && { advance: pair('advance', false) }),
    };
  }

  /** Whether a kernel may take more work at a time. Mono work that uses its lanes itself has none to spare. */
  get #canDouble(): boolean {
    const usesLanes = this.#section.ops.some(({ code }) => code === 'shuffle' || code === 'readGroup');
    return !this.home.lockstep && (this.isPoly || !usesLanes);
  }

  #kernel(variant: Variant, several: boolean): Kernel {
    const key = `${variant} ${several}`;
    const { voices, locate, lockstep, optimizer } = this.home;
    const lowering = {
      section: this.#section,
      voices,
      lastWritten: this.lastWritten,
      oscillates: this.oscillates,
      lockstep,
      optimizer,
    };
    const known = this.#kernels.get(key);
    if (known) return known;

    const hasLanesToSpare =
      !this.isPoly && !several && this.#canDouble && (variant === 'exact' || variant === 'still');
    const work = lower(lowering, variant, hasLanesToSpare && this.memory.length > 0);
    const spansFrames = hasLanesToSpare && (this.memory.length === 0 || work.spansFrames === true);
    const kernel = schedule(
      work,
      spansFrames ? ACROSS_FRAMES : this.#shape(variant, several),
      locate,
      optimizer,
    );
    this.#kernels.set(key, kernel);
    return kernel;
  }

  #shape(variant: Variant, several: boolean): KernelShape {
    const stride = variant === 'knots' ? KNOT_SPACING : 1;
    if (this.isPoly) return { lanes: 'voices', abreast: several ? this.#mostAbreast : 1, stride };
    return { lanes: several ? 'copies' : 'one', abreast: 1, stride };
  }

  /**
   * How many groups of voices run side by side: as many as leave room for their states in a processor's
   * sixteen registers.
   */
  get #mostAbreast(): number {
    const registers = this.#section.all('state').reduce((count, { wide }) => count + (wide ? 2 : 1), 0);
    const most = registers <= 4 ? 4 : 2;
    return groupsOf(this.home.voices) < most ? Math.max(2, groupsOf(this.home.voices)) : most;
  }

  #prove(): Proof[] {
    if (this.home.lockstep || this.#section.tier === Tier.voiceSum) return [];
    // A routine that has states and is no oscillator has to keep following its inputs, even while it is not heard.
    const mayStop = this.memory.length === 0 || this.oscillates;
    if (!mayStop && this.#section.tier !== Tier.audio) return [];
    const { opaque, isFromKnobs } = this.home;
    const inputs = this.inputs.filter(({ buffer }) => !opaque.has(buffer));
    const signals = inputs.filter(({ buffer }) => !isFromKnobs(buffer)).map(({ buffer }) => buffer);
    return proveSilence(this.#section, mayStop ? inputs.map(({ buffer }) => buffer) : [], signals);
  }
}

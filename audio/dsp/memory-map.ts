// How the engine's memory is laid out. The compiler, the kernels and the runner all rely on it.
// Addresses count bytes. A word is four of them, and holds one float or one integer.

/** The frames that are worked out at a time, as in Web Audio. */
export const QUANTUM = 128;
/** The voices in a group, which is one SIMD register. */
export const LANES = 4;
export const VECTOR_BYTES = 4 * LANES;

export const groupsOf = (voices: number): number => Math.ceil(voices / LANES);

/** A bit for each group. There are at most 32. */
export const allGroups = (voices: number): number => (-1 >>> (32 - groupsOf(voices))) | 0;

/** The bytes of a register for each group. */
export const stateBytes = (voices: number): number => groupsOf(voices) * VECTOR_BYTES;

// A signal's buffer starts with three words of flags. Each has a bit for every group, and for a mono
// signal all bits are alike. Then comes each group in turn: the last frame of the quantum before, and
// the frames of this one.

/** Some frame of this quantum differs from the last frame of the one before. */
export const MOVING = 0;
/** The signal moves, and is not known to be slow enough to interpolate what is made from it. */
export const ROUGH = 1;
/** Some frame of this quantum is not zero. */
export const LOUD = 2;
/** Where frame 0 of the first group is. */
export const FIRST_FRAME = 2 * VECTOR_BYTES;
export const GROUP_BYTES = (1 + QUANTUM) * VECTOR_BYTES;

export const frameBytes = (voices: number): number => (voices === 1 ? 4 : VECTOR_BYTES);

/** A mono buffer has room for a vector store that starts in its last frames. */
export const signalBytes = (voices: number): number =>
  voices === 1 ? FIRST_FRAME + 4 * QUANTUM + VECTOR_BYTES : VECTOR_BYTES + groupsOf(voices) * GROUP_BYTES;

/** How far into its buffer a voice's frame 0 is. */
export const voiceOffset = (voice: number): number =>
  FIRST_FRAME + (voice >> 2) * GROUP_BYTES + 4 * (voice % LANES);

/** A double: the number of the quantum's first frame, on the host's clock. */
export const CLOCK_ADDRESS = 0;
/** An integer that wraps: the frames that the engine has played before this quantum. */
export const AGE_ADDRESS = 8;

// A kernel is called with a list of jobs. A job is one group of voices of one node, in four words.

/** Where the node's addresses are: one for each slot that the kernel names. */
export const JOB_SLOTS = 0;
export const JOB_GROUP = 1;
/** What the kernel has to report, in the bits below. */
export const JOB_RESULT = 2;
/** For the runner's own use: which step the job is of. */
export const JOB_SPARE = 3;
export const JOB_WORDS = 4;

/** A state ended the quantum other than it began. */
export const CHANGED = 1;
/** An output had NaN or infinity. */
export const FAULTY = 2;
/** An oscillator runs below the audible range, where its phase can be heard. */
export const SUBSONIC = 4;

/** The most jobs in one batch. */
export const MAX_JOBS = 128;
export const JOBS_ADDRESS = 16;
/** A list has spare room, as it is filled up to a multiple of the jobs that a kernel takes at a time. */
export const JOB_LIST_BYTES = (MAX_JOBS + 16) * JOB_WORDS * 4;
const JOB_LISTS = 5;
export const HEAP_START = JOBS_ADDRESS + JOB_LISTS * JOB_LIST_BYTES;

/** How far a prefetch reaches past its address, and so past the end of the heap. */
export const PREFETCH_BYTES = 4 * QUANTUM;
export const CACHE_LINE_BYTES = 64;

/** A kernel's loop may be cut into so many legs, each of which runs a turn ahead of the next. */
export const MOST_LEGS = 8;

/** A slow signal is worked out in seven frames of a quantum, its knots: 1, 22, 43 and so on to 127. */
export const FIRST_KNOT = 1;
export const KNOT_SPACING = 21;

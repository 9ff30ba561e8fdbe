// Eight of the 128 voices, from Faust's own libraries: band-limited saws, each through a state-variable
// low-pass that its own sine sweeps. With all 128 in one loop, GCC takes minutes.
import("stdfaust.lib");

voice(n) = os.sawtooth(55 + 7 * n) : fi.svf.lp(1200 + 800 * os.osc(0.5 + 0.01 * n), 0.88) : *(0.01);
process = sum(n, 8, voice(n + nentry("first", 0, 0, 128, 1)));

/* Hands keys to voices as a polysynth does, and follows bend, pressure, the pedal and MPE. */

enum { DATA_ENTRY = 6, FINE_DATA_ENTRY = 38, SUSTAIN = 64, SLIDE_CONTROLLER = 74 };
enum { UNREGISTERED_LOW = 98, UNREGISTERED_HIGH, PARAMETER_LOW, PARAMETER_HIGH };
enum { ALL_SOUND_OFF = 120, RESET_CONTROLLERS, ALL_NOTES_OFF = 123 };
enum { BEND_RANGE = 0, MPE_ZONE = 6, NO_PARAMETER = 0x3fff, UPPER_MASTER = 15, MOST_MEMBERS = 15 };
enum { A4 = 69, ANY_NOTE = -1, MEMBER_BEND_RANGE = 48 };

/* A drum pad lets go in the same instant, and an envelope needs time to open. */
#define SHORTEST_NOTE 0.005

/* One keyboard of one instance. */
typedef struct {
  patch *p;
  const struct listener *node;
  struct keyboard *state;
} keys;

/* The master of the MPE zone that a channel is a member of, or -1. */
static int master_of(const struct keyboard *state, int channel) {
  if (channel != 0 && channel <= state->members[0]) return 0;
  return channel != UPPER_MASTER && UPPER_MASTER - channel <= state->members[1] ? UPPER_MASTER : -1;
}

static void set_zone(struct keyboard *state, int master, int members) {
  int before[16], *other = &state->members[master == 0];
  for (int channel = 0; channel < 16; channel++) before[channel] = master_of(state, channel);
  /* The newer zone takes what it needs from the other. */
  if (*other > MOST_MEMBERS - 1 - members) *other = MOST_MEMBERS - 1 - members;
  state->members[master != 0] = members;
  for (int channel = 0; channel < 16; channel++) {
    const int after = master_of(state, channel);
    if (after == master) state->channels[channel].bend_range = MEMBER_BEND_RANGE;
    else if (channel == master || after != before[channel]) state->channels[channel].bend_range = -1;
  }
}

static void start_keyboard(struct keyboard *state, const struct listener *node) {
  for (int channel = 0; channel < 16; channel++) {
    state->channels[channel].bend_range = state->channels[channel].coarse_range = -1;
    state->channels[channel].parameter = NO_PARAMETER;
  }
  for (int voice = 0; voice < node->voices; voice++) state->voices[voice].index = (int16_t)voice;
  if (node->is_mpe) set_zone(state, 0, MOST_MEMBERS);
}

/* Follows the registered parameters. Tells whether the controller changed a bend range or a zone. */
static int configure(struct keyboard *state, int channel, int controller, int value) {
  struct channel *own = &state->channels[channel];
  const int master = master_of(state, channel);
  if (controller == PARAMETER_HIGH) own->parameter = value << 7 | (own->parameter & 0x7f);
  else if (controller == PARAMETER_LOW) own->parameter = (own->parameter & 0x3f80) | value;
  else if (controller == RESET_CONTROLLERS || controller == UNREGISTERED_LOW || controller == UNREGISTERED_HIGH)
    own->parameter = NO_PARAMETER;
  if (controller == DATA_ENTRY && own->parameter == MPE_ZONE && (channel == 0 || channel == UPPER_MASTER)) {
    set_zone(state, channel, value < MOST_MEMBERS ? value : MOST_MEMBERS);
    return 1;
  }
  if (own->parameter != BEND_RANGE || (controller != DATA_ENTRY && controller != FINE_DATA_ENTRY)) return 0;
  if (controller == DATA_ENTRY) own->coarse_range = value;
  if (own->coarse_range < 0) return 0;
  /* The members of a zone share one range. */
  for (int other = 0; other < 16; other++)
    if (other == channel || (master >= 0 && master_of(state, other) == master))
      state->channels[other].bend_range = own->coarse_range + (controller == DATA_ENTRY ? 0 : value / 100.0);
  return 1;
}

/* A note follows its own channel, and in MPE its zone's master channel too. */
static int follows(keys k, int own, int channel) { return own == channel || master_of(k.state, own) == channel; }

static double share_of(const struct channel *channel, int expression) {
  if (expression == BEND_BY_KNOB) return channel->bend_range < 0 ? channel->bend : 0;
  if (expression == BEND_IN_SEMITONES) return channel->bend_range < 0 ? 0 : channel->bend * channel->bend_range;
  return expression == BEND ? channel->bend : expression == PRESSURE ? channel->pressure : channel->slide;
}

static double expression_of(keys k, int expression, int channel) {
  const int master = master_of(k.state, channel);
  const double sum = share_of(&k.state->channels[channel], expression) +
                     (master < 0 ? 0 : share_of(&k.state->channels[master], expression));
  return expression == BEND_BY_KNOB || expression == BEND_IN_SEMITONES ? sum : fmax(-1, fmin(1, sum));
}

/* Tells the voices that follow a channel of the expressions from `first` to `last`. */
static void express(keys k, int channel, int first, int last) {
  for (const struct voice *voice = k.state->voices; voice < k.state->voices + k.node->voices; voice++) {
    const int own = voice->has_key ? voice->key.channel : channel;
    for (int expression = first; expression <= last && follows(k, own, channel); expression++)
      glide(k.p, k.node->cells[expression], voice->index, expression_of(k, expression, own));
  }
}

static int is_same_key(struct key a, struct key b) { return a.note == b.note && a.channel == b.channel; }

static int is_down(keys k, const struct voice *voice) {
  for (int at = 0; at < k.state->down_count && voice->has_key; at++)
    if (is_same_key(k.state->down[at], voice->key)) return 1;
  return 0;
}

/* Moves the voice at a place in the order to its end. */
static void mark(keys k, int place, int is_sounding) {
  struct voice *voices = k.state->voices, voice = voices[place];
  voice.is_sounding = (int16_t)is_sounding;
  memmove(voices + place, voices + place + 1, sizeof voice * (size_t)(k.node->voices - place - 1));
  voices[k.node->voices - 1] = voice;
}

static void start_voice(keys k, int place, struct key key) {
  struct voice *voice = &k.state->voices[place];
  const int32_t *cells = k.node->cells;
  jump(k.p, cells[NOTE], voice->index, key.note - A4);
  for (int expression = BEND; expression <= SLIDE; expression++)
    jump(k.p, cells[expression], voice->index, expression_of(k, expression, key.channel));
  if (!(voice->is_sounding && k.node->is_legato)) {
    jump(k.p, cells[VELOCITY], voice->index, key.velocity);
    jump(k.p, cells[GATE], voice->index, 0);
    change_at(k.p, cells[GATE], voice->index, 1, now(k.p), 0, frames_in(k.p, SHORTEST_NOTE));
  }
  voice->key = key;
  voice->has_key = 1;
  mark(k, place, 1);
}

static void stop_voice(keys k, int place) {
  jump(k.p, k.node->cells[GATE], k.state->voices[place].index, 0);
  mark(k, place, 0);
}

/* Ends the notes that neither a key nor a pedal holds. A single voice goes back to the last key that is down. */
static void settle_voices(keys k) {
  struct keyboard *state = k.state;
  int is_sustained = 0;
  for (int channel = 0; channel < 16; channel++) is_sustained |= state->channels[channel].is_pedal_down;
  for (int place = 0, left = k.node->voices; left > 0; left--) {
    const int is_lifted = state->voices[place].is_sounding && !is_down(k, &state->voices[place]);
    if (is_lifted && k.node->voices == 1 && state->down_count > 0) start_voice(k, 0, state->down[state->down_count - 1]);
    else if (is_lifted && !is_sustained) stop_voice(k, place);
    else place++;
  }
}

/* Lifts a key, or with ANY_NOTE all that follow the channel. */
static void lift(keys k, int channel, int note) {
  struct keyboard *state = k.state;
  int kept = 0;
  for (int at = 0; at < state->down_count; at++) {
    const struct key key = state->down[at];
    const int matches = note == ANY_NOTE ? follows(k, key.channel, channel) : key.note == note && key.channel == channel;
    if (!matches) state->down[kept++] = key;
  }
  state->down_count = kept;
}

static void release(keys k, int channel, int note) {
  lift(k, channel, note);
  settle_voices(k);
}

/* Ends a channel's notes, whatever holds them. */
static void silence(keys k, int channel) {
  release(k, channel, ANY_NOTE);
  for (int place = 0, left = k.node->voices; left > 0; left--) {
    const struct voice *voice = &k.state->voices[place];
    if (voice->is_sounding && follows(k, voice->key.channel, channel)) stop_voice(k, place);
    else place++;
  }
}

static void press(keys k, int channel, int note, float velocity) {
  struct keyboard *state = k.state;
  const struct key key = {(int16_t)note, (int16_t)channel, velocity};
  int chosen = 0, least = 3;
  lift(k, channel, note);
  if (state->down_count == MOST_KEYS) lift(k, state->down[0].channel, state->down[0].note);
  state->down[state->down_count++] = key;
  /* The least is lost by cutting the same note, then the oldest tail, then a note that only the pedal holds. */
  for (int place = 0; place < k.node->voices; place++) {
    const struct voice *voice = &state->voices[place];
    const int loss = voice->has_key && is_same_key(voice->key, key) ? 0 : !voice->is_sounding ? 1 : 2 + is_down(k, voice);
    if (loss < least) chosen = place, least = loss;
  }
  start_voice(k, chosen, key);
}

static void control(keys k, int channel, int controller, int value) {
  struct channel *own = &k.state->channels[channel];
  if (configure(k.state, channel, controller, value)) express(k, channel, BEND, BEND_IN_SEMITONES);
  else if (controller == SUSTAIN) own->is_pedal_down = value >= 64;
  else if (controller == SLIDE_CONTROLLER) {
    own->slide = value / 127.0;
    express(k, channel, SLIDE, SLIDE);
  } else if (controller == RESET_CONTROLLERS) {
    own->bend = own->pressure = own->slide = own->is_pedal_down = 0;
    express(k, channel, BEND, SLIDE);
  } else if (controller == ALL_SOUND_OFF) silence(k, channel);
  /* The mode changes that come after All Notes Off imply it. */
  else if (controller >= ALL_NOTES_OFF) release(k, channel, ANY_NOTE);
  settle_voices(k);
}

enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, KEY_PRESSURE = 0xa0, CONTROL_CHANGE = 0xb0 };
enum { PROGRAM_CHANGE = 0xc0, CHANNEL_PRESSURE = 0xd0, PITCH_BEND = 0xe0, BEND_CENTRE = 8192 };

static void play(keys k, int kind, int channel, int first, int second) {
  struct channel *own = &k.state->channels[channel];
  if (kind == NOTE_ON && second > 0) press(k, channel, first, (float)(second / 127.0));
  else if (kind == NOTE_ON || kind == NOTE_OFF) release(k, channel, first);
  else if (kind == CONTROL_CHANGE) control(k, channel, first, second);
  else if (kind == CHANNEL_PRESSURE) {
    own->pressure = first / 127.0;
    express(k, channel, PRESSURE, PRESSURE);
  } else if (kind == KEY_PRESSURE) {
    for (const struct voice *voice = k.state->voices; voice < k.state->voices + k.node->voices; voice++)
      if (voice->has_key && voice->key.note == first && voice->key.channel == channel)
        glide(k.p, k.node->cells[PRESSURE], voice->index, second / 127.0);
  } else if (kind == PITCH_BEND) {
    /* The wheel has one step fewer upwards, and must still reach its whole range. */
    const int offset = second * 128 + first - BEND_CENTRE;
    own->bend = (double)offset / (offset > 0 ? BEND_CENTRE - 1 : BEND_CENTRE);
    express(k, channel, BEND, BEND_IN_SEMITONES);
  }
}

/* Songs and clocks follow the host's tempo and position. */

/* In beats. A wider gap is a jump. A narrower one, as from a tempo that changed within a block, is made up. */
#define WIDEST_GAP 0.05
#define CATCH_UP_SECONDS 0.25

static void seek(patch *p, const struct listener *node, double host_beat) {
  const double length = node->loop_end - node->loop_start;
  double beat = host_beat * node->pace;
  if (p->transport.loops && length > 0 && beat >= node->loop_end) beat = node->loop_start + fmod(beat - node->loop_start, length);
  /* A seek rests for a frame, in which all gates close. */
  const int64_t at = now(p) - 1;
  change_at(p, node->cells[SEEK_WHOLE], 0, floor(beat), at, 0, 1);
  change_at(p, node->cells[SEEK_FRACTION], 0, beat - floor(beat), at, 0, 1);
  change_at(p, node->cells[SEEKS], 0, p->transport.seeks, at, 0, 1);
}

void patch_loop(patch *p, int loops) {
  p->transport.loops = loops;
  for (int32_t at = 0; at < p->program->listener_count; at++)
    if (p->program->listeners[at].role == TIME) jump(p, p->program->listeners[at].cells[ONCE], 0, !loops);
}

void patch_transport(patch *p, int is_playing, double tempo, double beat) {
  struct transport *own = &p->transport;
  /* Some hosts give no tempo while they are stopped. */
  if (!is_playing && tempo == 0) tempo = own->is_known ? own->tempo : 120;
  if (!(tempo > 0 && tempo < 1e4 && fabs(beat) < 1e7)) return;
  if (own->is_playing) own->beat += (double)(p->played - own->frame) * own->tempo / 60 / p->program->sample_rate;
  const double gap = beat - own->beat;
  const int jumps = !own->is_known || (is_playing && (!own->is_playing || fabs(gap) > WIDEST_GAP));
  const int lags = is_playing && !jumps && fabs(gap) * 60 / tempo * p->program->sample_rate > 1;
  const int holds_start = !own->is_known && p->played == 0 && p->delay > 0;
  own->is_known = 1;
  own->is_playing = is_playing;
  own->frame = p->played;
  own->tempo = (float)(lags ? fmax(tempo / 2, tempo + gap * 60 / CATCH_UP_SECONDS) : tempo);
  if (jumps) {
    own->beat = beat;
    /* The count is a float in the patch, and is 0 only until there is a host. */
    own->seeks = own->seeks % 1000000 + 1;
  }
  for (const struct listener *node = p->program->listeners; node < p->program->listeners + p->program->listener_count; node++) {
    if (node->role != TIME) continue;
    /* It must not set off by itself in the frames before the host's first word takes effect. */
    if (holds_start) change_at(p, node->cells[PAUSE], 0, 1, 0, 0, 1);
    if (jumps) seek(p, node, beat);
    jump(p, node->cells[PAUSE], 0, !is_playing);
    jump(p, node->cells[TEMPO], 0, own->tempo * node->pace);
  }
}

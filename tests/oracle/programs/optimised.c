// Algorithms 1 and 3 in whole ticks, with the shortcuts of tuned code: narrow numbers until a wide
// one comes, a ring or a heap of grouped ends, caches, and buffers that outlive a case.
// It is right, unless its argument names one of the bugs below. "list" prints their names.
#define _POSIX_C_SOURCE 200809L
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BUGS(X) \
  X(alpha_in_32_bits) X(no_widening_while_full) X(ring_doubles_wrapped) X(group_of_ends_in_8_bits) \
  X(ring_halves_wrapped) X(released_count_in_8_bits) X(cutoff_moves_128_places) \
  X(widening_durations_loses_an_item) X(late_tiebreaks_stay_narrow) X(same_start_keeps_the_held) \
  X(room_of_a_tick_survives_start) X(alpha_is_kept_with_the_capacity) X(prefix_ids_tie_when_deep) \
  X(doubles_after_64_items) X(last_end_clears_the_heap) X(blocked_run_is_not_ranked) \
  X(buffer_of_poor_items_overflows) X(ends_as_32_bit_offsets) X(crowded_tick_is_not_ranked) \
  X(worthless_items_weigh_nothing) X(full_heap_survives_start)
#define AS_NUMBER(name) name,
#define AS_TEXT(name) #name,
enum { BUGS(AS_NUMBER) NO_BUG };
static const char *names[] = {BUGS(AS_TEXT)};
static int bug = NO_BUG;

typedef int64_t Int;
typedef struct { Int value, duration, tiebreak, total, count; uint32_t id[66]; int priority, child[2]; } Node;
typedef struct { Int end, count; } Group;

static const char *field(const char *line, const char *name) {
  size_t size = strlen(name);
  for (const char *at = strchr(line, '"'); at; at = strchr(at + 1, '"')) {
    const char *key = ++at;
    while (*at != '"') at += *at == '\\' ? 2 : 1;
    if (at[1] == ':' && (size_t)(at - key) == size && !memcmp(key, name, size)) return at + 3;
  }
  return NULL;
}

static Int integer(const char *line, const char *name) { return strtoll(field(line, name), NULL, 10); }

static const char *read_id(const char *text, uint32_t *next) {
  for (text++; *text != '"'; text++) {
    unsigned point = (unsigned char)*text;
    if (point == '\\' && *++text == 'u') sscanf(text + 1, "%4x", &point), text += 4;
    else if (point == '\\') point = (unsigned char)*text;
    if (point >> 10 == 0xDC00 >> 10) next--, point = 0x10000 + ((*next - 1 - 0xD800) << 10) + point - 0xDC00;
    *next++ = point + 1;
  }
  *next = 0;
  return text + 1;
}

static bool is_lengths, is_half_open, has_met_wide_value, has_wide_values, has_wide_durations, has_wide_tiebreaks;
static Int gamma_ticks, capacity, p, q, held, last_end, tick = -1, room, at_tick, blocked, poor, worthless, places;
static Node *nodes;
static Group *groups;  // a ring from `head` in `identical`, and a heap in `lengths`
static int seen, pool, root, head, size, slots;

static bool is_better(const Node *a, const Node *b) {
  Int first = has_wide_values ? a->value : (uint32_t)a->value, second = has_wide_values ? b->value : (uint32_t)b->value;
  Int ours = first * b->duration, theirs = second * a->duration;
  if (bug == doubles_after_64_items && seen > 64 ? (double)ours != (double)theirs : ours != theirs) return ours > theirs;
  if (a->tiebreak != b->tiebreak)
    return has_wide_tiebreaks ? a->tiebreak < b->tiebreak : (int32_t)a->tiebreak < (int32_t)b->tiebreak;
  int at = 0;
  while (a->id[at] && a->id[at] == b->id[at]) at++;
  if (bug == prefix_ids_tie_when_deep && seen > 100 && !(a->id[at] && b->id[at])) return true;
  return a->id[at] < b->id[at];
}

static int summed(int at) {
  Node *node = nodes + at, *left = nodes + node->child[0], *right = nodes + node->child[1];
  node->total = left->total + node->duration + right->total;
  node->count = left->count + 1 + right->count;
  return at;
}

static int insert(int at, int item) {
  if (!at) return summed(item);
  int side = is_better(nodes + at, nodes + item);
  int child = nodes[at].child[side] = insert(nodes[at].child[side], item);
  if (nodes[child].priority <= nodes[at].priority) return summed(at);
  nodes[at].child[side] = nodes[child].child[!side];
  nodes[child].child[!side] = summed(at);
  return summed(child);
}

static Group *group(int place) { return groups + (head + place) % slots; }

static void resize(int wanted, bool unwraps) {
  Group *fresh = calloc((size_t)wanted, sizeof *fresh);
  for (int place = 0; place < size; place++) fresh[place] = unwraps ? *group(place) : groups[place];
  free(groups);
  groups = fresh, slots = wanted, head = 0;
}

static void hold(Int end) {
  if (bug == ends_as_32_bit_offsets && held >= 16) end = group(0)->end + (int32_t)(end - group(0)->end);
  held++, last_end = end;
  if (size && group(size - 1)->end == end) {
    if (++group(size - 1)->count == 256 && bug == group_of_ends_in_8_bits) group(size - 1)->count = 0;
    return;
  }
  if (size == slots) resize(2 * slots, bug != ring_doubles_wrapped || slots < 256);
  int at = size++;
  for (; is_lengths && at && groups[(at - 1) / 2].end > end; at = (at - 1) / 2) groups[at] = groups[(at - 1) / 2];
  *group(at) = (Group){end, 1};
}

static void drop_first(void) {
  size--;
  if (!is_lengths) {
    head = (head + 1) % slots;
    if (bug == ring_halves_wrapped && slots >= 64 && size == slots / 4) resize(slots / 2, head + size <= slots);
    return;
  }
  int at = 0;
  for (int child; (child = 2 * at + 1) < size; at = child) {
    child += child + 1 < size && groups[child + 1].end < groups[child].end;
    if (groups[size].end <= groups[child].end) break;
    groups[at] = groups[child];
  }
  groups[at] = groups[size];
}

static void release(Int now) {
  Int released = 0;
  if (bug == last_end_clears_the_heap && held >= 32 && last_end < now) size = 0, held = 0;
  while (size && group(0)->end < now + is_half_open) released += group(0)->count, drop_first();
  held -= bug == released_count_in_8_bits ? (uint8_t)released : released;
}

static void start(const char *line) {
  bool was_lengths = is_lengths, was_full = held >= 100 && held == capacity;
  Int before[] = {gamma_ticks, capacity};
  is_lengths = field(line, "problem")[1] == 'l', is_half_open = field(line, "interval");
  gamma_ticks = integer(line, "gamma"), capacity = integer(line, "capacity");
  bool is_alike = was_lengths == is_lengths && before[1] == capacity;
  if (is_lengths && !(bug == alpha_is_kept_with_the_capacity && is_alike && capacity > 4)) {
    char *slash;
    p = strtoll(field(line, "alpha") + 1, &slash, 10), q = strtoll(slash + 1, NULL, 10);
    if (bug == alpha_in_32_bits) p = (uint32_t)p, q = (uint32_t)q;
  }
  bool keeps = is_alike && ((bug == same_start_keeps_the_held && before[0] == gamma_ticks && seen > 8) ||
                            (bug == full_heap_survives_start && was_full));
  if (!keeps) held = size = 0, resize(16, true);
  if (bug != room_of_a_tick_survives_start) tick = -1;
  seen = root = 0, at_tick = blocked = poor = worthless = places = 0;
  has_met_wide_value = has_wide_values = has_wide_durations = has_wide_tiebreaks = false;
}

static void decide(const char *line) {
  if (++seen >= pool) nodes = realloc(nodes, sizeof *nodes * (size_t)(pool = 2 * seen)), nodes[0] = (Node){0};
  Node *item = nodes + seen;
  *item = (Node){integer(line, "value"), is_lengths ? integer(line, "duration") : gamma_ticks, integer(line, "tiebreak"), .priority = rand()};
  const char *id = field(line, "id"), *id_end = read_id(id, item->id);
  Int now = integer(line, "arrival"), length = 0, rank = 0;
  release(now);
  if (now != tick) tick = now, room = now * capacity, at_tick = 0;
  bool is_ranked = !(bug == crowded_tick_is_not_ranked && ++at_tick > 512);
  if (item->value >> 32 && !has_met_wide_value)
    has_met_wide_value = true, has_wide_values = bug != no_widening_while_full || held < capacity;
  if (item->duration >> 32 && !has_wide_durations) {
    has_wide_durations = true;
    is_ranked &= !(bug == widening_durations_loses_an_item && seen > 100);
  }
  has_wide_tiebreaks |= item->tiebreak != (int32_t)item->tiebreak && !(bug == late_tiebreaks_stay_narrow && seen > 50);
  for (int at = root, side; at; at = nodes[at].child[side])
    if ((side = is_better(nodes + at, item))) {
      length += nodes[nodes[at].child[0]].total + nodes[at].duration;
      rank += nodes[nodes[at].child[0]].count + 1;
    }
  bool is_tentative = is_lengths ? q * length < p * room : length + gamma_ticks <= room;
  if (bug == cutoff_moves_128_places && !is_lengths) {
    Int cutoff = room / gamma_ticks < seen ? room / gamma_ticks : seen;
    places = cutoff < places + 128 ? cutoff : places + 128, is_tentative = rank < places;
  }
  bool accepted = is_tentative && held < capacity;
  blocked = is_tentative && !accepted ? blocked + 1 : 0, poor = is_tentative ? 0 : poor + 1;
  is_ranked &= !(bug == blocked_run_is_not_ranked && blocked > 200);
  is_ranked &= !(bug == buffer_of_poor_items_overflows && poor == 256);
  is_ranked &= !(bug == worthless_items_weigh_nothing && !item->value && ++worthless > 50);
  if (is_ranked) root = insert(root, seen);
  if (accepted) hold(now + item->duration);
  printf("{\"id\": %.*s, \"accepted\": %s}\n", (int)(id_end - id), id, accepted ? "true" : "false");
}

int main(int count, char **words) {
  for (int each = 0; each < NO_BUG && count > 1; each++) {
    if (!strcmp(words[1], "list")) puts(names[each]);
    if (!strcmp(words[1], names[each])) bug = each;
  }
  if (count > 1 && bug == NO_BUG) return strcmp(words[1], "list") != 0;
  setvbuf(stdout, NULL, _IOLBF, 0);
  char *line = NULL;
  for (size_t length = 0; getline(&line, &length, stdin) > 0;) (field(line, "type")[1] == 's' ? start : decide)(line);
}

// Written from spec/README.md: Algorithms 1 and 3 in 64-bit integers, with a tree and a heap.
// Test: cc -O2 -o candidate spec/candidates/candidate.c && tempsec conform --profile int64 -- ./candidate
#define _POSIX_C_SOURCE 200809L
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory) {
  if (!memory) abort();
  return memory;
}

// Just enough JSON for the protocol's flat messages. A real program would use a library.

// The text of a field's value, or NULL. A quote inside a string has a backslash before it.
static const char *field(const char *line, const char *name) {
  size_t size = strlen(name);
  for (const char *at = strchr(line, '"'); at; at = strchr(at + 1, '"')) {
    const char *key = ++at;
    while (*at != '"') at += *at == '\\' ? 2 : 1;
    if (at[1] == ':' && (size_t)(at - key) == size && !memcmp(key, name, size))
      return at + 2 + strspn(at + 2, " ");
  }
  return NULL;
}

static int64_t integer(const char *line, const char *name) {
  return strtoll(field(line, name), NULL, 10);
}

static bool is_word(const char *value, const char *word) {
  return value && !strncmp(value + 1, word, strlen(word));
}

// Decode the string at `text` into code points, each plus 1 and then a 0. Sets `end` past it.
static uint32_t *code_points(const char *text, const char **end) {
  uint32_t *points = checked(calloc(strlen(text), sizeof *points)), *next = points;
  for (text++; *text != '"'; text++) {
    unsigned point = (unsigned char)*text;
    if (point == '\\' && *++text == 'u') {
      sscanf(text + 1, "%4x", &point);
      text += 4;
    } else if (point == '\\') {
      const char *letters = "\"\\/bfnrt";
      point = (unsigned char)"\"\\/\b\f\n\r\t"[strchr(letters, *text) - letters];
    }
    if (point >> 10 == 0xDC00 >> 10) {  // the second half of a surrogate pair
      next--;
      point = 0x10000 + ((*next - 1 - 0xD800) << 10) + (point - 0xDC00);
    }
    *next++ = point + 1;
  }
  *end = text + 1;
  return checked(realloc(points, (size_t)(next - points + 1) * sizeof *points));
}

// The items seen: a treap, best on the left, in which each node sums the durations below it.

typedef struct Item {
  int64_t value, duration, tiebreak, total;
  uint32_t *id;
  int priority;
  struct Item *child[2];
} Item;

// Rule 4. In `identical` every duration is gamma, so density ranks as value does.
static bool is_better(const Item *a, const Item *b) {
  int64_t ours = a->value * b->duration, theirs = b->value * a->duration;
  if (ours != theirs) return ours > theirs;
  if (a->tiebreak != b->tiebreak) return a->tiebreak < b->tiebreak;
  size_t at = 0;
  while (a->id[at] && a->id[at] == b->id[at]) at++;
  return a->id[at] < b->id[at];
}

static int64_t total(const Item *node) { return node ? node->total : 0; }

static Item *summed(Item *node) {
  node->total = total(node->child[0]) + node->duration + total(node->child[1]);
  return node;
}

// Return the new root, and add the durations of the better items to `better`.
static Item *insert(Item *root, Item *item, int64_t *better) {
  if (!root) return summed(item);
  int side = is_better(root, item);
  if (side) *better += total(root->child[0]) + root->duration;
  Item *child = root->child[side] = insert(root->child[side], item, better);
  if (child->priority <= root->priority) return summed(root);
  root->child[side] = child->child[!side];
  child->child[!side] = summed(root);
  return summed(child);
}

static void destroy(Item *node) {
  if (!node) return;
  destroy(node->child[0]);
  destroy(node->child[1]);
  free(node->id);
  free(node);
}

// The ends of the items held: a heap that grows, as the capacity can be far too large to allocate.

typedef struct {
  int64_t *ends;
  size_t size, room;
} Heap;

static void push(Heap *heap, int64_t end) {
  if (heap->size == heap->room) {
    heap->room = 2 * heap->room + 16;
    heap->ends = checked(realloc(heap->ends, heap->room * sizeof *heap->ends));
  }
  size_t at = heap->size++;
  for (; at && heap->ends[(at - 1) / 2] > end; at = (at - 1) / 2)
    heap->ends[at] = heap->ends[(at - 1) / 2];
  heap->ends[at] = end;
}

static void pop(Heap *heap) {
  int64_t last = heap->ends[--heap->size];
  size_t at = 0;
  for (size_t child; (child = 2 * at + 1) < heap->size; at = child) {
    if (child + 1 < heap->size && heap->ends[child + 1] < heap->ends[child]) child++;
    if (last <= heap->ends[child]) break;
    heap->ends[at] = heap->ends[child];
  }
  heap->ends[at] = last;
}

// One case.

typedef struct {
  bool is_lengths, is_half_open;
  int64_t gamma, capacity, p, q;  // alpha is p/q
  Item *seen;
  Heap held;
} Run;

static void start(Run *run, const char *line) {
  destroy(run->seen);
  free(run->held.ends);
  *run = (Run){.is_lengths = is_word(field(line, "problem"), "lengths"),
               .is_half_open = is_word(field(line, "interval"), "half_open"),
               .gamma = integer(line, "gamma"),
               .capacity = integer(line, "capacity")};
  if (run->is_lengths) {
    char *slash;
    run->p = strtoll(field(line, "alpha") + 1, &slash, 10);
    run->q = strtoll(slash + 1, NULL, 10);
  }
}

static void decide(Run *run, const char *line) {
  const char *id = field(line, "id"), *id_end;
  Item *item = checked(malloc(sizeof *item));
  *item = (Item){.value = integer(line, "value"),
                 .duration = run->is_lengths ? integer(line, "duration") : run->gamma,
                 .tiebreak = integer(line, "tiebreak"),
                 .id = code_points(id, &id_end),
                 .priority = rand()};
  int64_t now = integer(line, "arrival"), better = 0;
  run->seen = insert(run->seen, item, &better);
  bool is_tentative = run->is_lengths ? run->q * better < run->p * now * run->capacity
                                      : better + run->gamma <= now * run->capacity;
  Heap *held = &run->held;
  while (held->size && (run->is_half_open ? held->ends[0] <= now : held->ends[0] < now)) pop(held);
  bool accepted = is_tentative && (int64_t)held->size < run->capacity;
  if (accepted) push(held, now + item->duration);
  printf("{\"id\": %.*s, \"accepted\": %s}\n", (int)(id_end - id), id, accepted ? "true" : "false");
  fflush(stdout);  // the next arrival waits for this answer
}

int main(void) {
  static Run run;
  char *line = NULL;
  size_t room = 0;
  while (getline(&line, &room, stdin) > 0) {
    if (is_word(field(line, "type"), "start")) start(&run, line);
    else decide(&run, line);
  }
  free(line);
}

#include "solve/stationary/hw-elimination.h"

#include <float.h>

#define MAX_BAND 1000
#define MAX_LINKS 2500000
#define MAX_WORK 1.5e8 /* cells that are looked at or added to: about a second */
#define PIVOTS_PER_CHECK 256
#define FLUTTER 4 /* by as many last bits, over as many N, rounding may keep the pivots moving */

typedef enum
{
  OUT,
  IN,
} Way;

/* Each state has a list for each way, of its links so far with earlier ones. Only those within a
 * band of the pivot have any, so the lists are used in turn. */
typedef struct
{
  HwElimination *self;
  const HwLattice *lattice;
  const int *index_of; /* in the part, for each state of the lattice; −1 outside */
  int mask, width;
  int skipped;   /* states that were copied, and had no turn */
  int *counts;   /* by list */
  HwLink *links; /* @width for each list */
  int *places;   /* as many, by distance: one more than the index in the list, or 0 */
} Work;

static inline int
list_of (const Work *work, int index, Way way)
{
  return 2 * ((index + work->skipped) & work->mask) + (int) way;
}

/* Adds @a · @b to a link, which belongs to the later of its two states. */
G_ALWAYS_INLINE static inline HwLink *
add_to_link (const Work *work, int from, int to, HwWide a, HwWide b)
{
  const int list = list_of (work, MAX (from, to), from > to ? OUT : IN), start = list * work->width;
  int *place = &work->places[start + ABS (from - to)];
  const gboolean is_new = *place == 0;

  if (is_new)
    *place = ++work->counts[list];

  HwLink *link = &work->links[start + *place - 1];

  if (is_new)
    *link = (HwLink){ ABS (from - to), 0, { a.digits * b.digits, a.scale + b.scale } };
  else
    link->total = hw_wide_pile_up (link->total, a, b);
  return link;
}

static inline void
load_moves (const Work *work, int index)
{
  const HwLattice *lattice = work->lattice;
  HwPivot *pivot = &work->self->pivots[index];
  const HwEdge *end = lattice->edges + lattice->first_edge[pivot->state + 1];
  double exit = 0;

  for (const HwEdge *edge = lattice->edges + lattice->first_edge[pivot->state]; edge < end; edge++)
    if (work->index_of[edge->to] < 0)
      exit += edge->rate;
    else
      add_to_link (work, index, work->index_of[edge->to], (HwWide){ 1, 0 },
                   (HwWide){ edge->rate, 0 })
          ->rate += edge->rate;
  pivot->exit = exit;
  pivot->leak = hw_wide (exit);
}

/* Moves those of one @way to @links, and returns their number. */
static inline int
take_links (const Work *work, int index, Way way, HwLink *links)
{
  const int list = list_of (work, index, way), start = list * work->width;
  int i = 0;

  for (; i < work->counts[list]; i++)
    {
      const HwLink *link = &work->links[start + i];

      links[i] = (HwLink){ link->back, link->rate, hw_wide_settle (link->total) };
      work->places[start + link->back] = 0;
    }
  work->counts[list] = 0;
  return i;
}

static inline void
take_out (const Work *work, int index)
{
  HwElimination *self = work->self;
  HwPivot *pivot = &self->pivots[index];

  if (self->n_links + 2 * self->band > self->room)
    {
      self->room = 2 * (self->room + self->band);
      self->links = g_renew (HwLink, self->links, self->room);
    }

  HwLink *const outs = self->links + self->n_links;
  HwLink *const ins = outs + take_links (work, index, OUT, outs);
  HwLink *const end = ins + take_links (work, index, IN, ins);
  const HwWide leak = pivot->leak;
  HwWide rate = leak;

  for (const HwLink *out = outs; out < ins; out++)
    rate = rate.digits > 0 ? hw_wide_add (rate, out->total) : out->total;

  const HwWide time = pivot->time = hw_wide_div ((HwWide){ 1, 0 }, rate);

  pivot->first_link = self->n_links;
  pivot->n_out = (int) (ins - outs);
  pivot->n_in = (int) (end - ins);
  self->n_links = (int) (end - self->links);
  for (const HwLink *in = ins; in < end; in++)
    {
      const HwWide factor = hw_wide_mul (in->total, time);
      const int from = index - in->back;

      if (leak.digits > 0)
        self->pivots[from].leak = hw_wide_add_product (self->pivots[from].leak, factor, leak);
      for (const HwLink *out = outs; out < ins; out++)
        if (out->back != in->back)
          add_to_link (work, from, index - out->back, factor, out->total);
    }
}

static gboolean
is_in (const HwState *state, int part)
{
  if (part == HW_BUSY_STATES)
    return state->n > 0;
  return part >= 0 ? state->active == part : (state->requested > 0) == (part == HW_RAISED_STATES);
}

static void
find_members (HwElimination *self, const HwLattice *lattice, int part, int *index_of)
{
  int count = 0, band = 0;

  for (int i = 0; i < lattice->n_states; i++)
    index_of[i] = is_in (&lattice->states[i], part) ? count++ : -1;
  self->count = count;
  for (int i = 0; i < lattice->n_states && part == HW_NORMAL_STATES; i++)
    if (index_of[i] >= 0)
      index_of[i] = self->count - 1 - index_of[i];

  self->pivots = g_new0 (HwPivot, self->count);
  for (int i = 0; i < lattice->n_states; i++)
    if (index_of[i] >= 0)
      self->pivots[index_of[i]].state = i;
  for (int n = 0; n <= lattice->rules.model.pool.capacity; n++)
    for (int i = lattice->first_state[n]; i < lattice->first_state[n + 1] && !lattice->repeats[n];
         i++)
      for (int e = lattice->first_edge[i]; index_of[i] >= 0 && e < lattice->first_edge[i + 1]; e++)
        if (index_of[lattice->edges[e].to] >= 0)
          band = MAX (band, ABS (index_of[lattice->edges[e].to] - index_of[i]));
  self->band = band;
  self->n_rows = 1 << g_bit_storage ((gulong) self->band);
}

static int
n_of (const Work *work, int index)
{
  return work->lattice->states[work->self->pivots[index].state].n;
}

/* Whether the moves at its N are like those on either side. */
static gboolean
is_regular (const Work *work, int index)
{
  const gboolean *repeats = work->lattice->repeats + n_of (work, index);

  return repeats[0] && repeats[1];
}

static inline gboolean
are_near (HwWide a, HwWide b, double share)
{
  return a.scale == b.scale && fabs (a.digits - b.digits) <= share * a.digits;
}

/* Whether the @count pivots from @first on are within a @share of those that are @later. */
static gboolean
are_alike (const HwElimination *self, int first, int count, int later, double share)
{
  if (first + later + count > self->count)
    return FALSE;
  for (int k = first + count - 1; k >= first; k--)
    {
      const HwPivot *a = &self->pivots[k], *b = a + later;
      const HwLink *ours = hw_elimination_links (self, k),
                   *theirs = hw_elimination_links (self, k + later);

      if (!are_near (a->time, b->time, share) || !are_near (a->leak, b->leak, share)
          || a->n_out != b->n_out || a->n_in != b->n_in)
        return FALSE;
      for (int i = 0; i < a->n_out + a->n_in; i++)
        if (ours[i].back != theirs[i].back || !are_near (ours[i].total, theirs[i].total, share))
          return FALSE;
    }
  return TRUE;
}

/* The states of one N pass something on only to those of the next. So once the last two N have come
 * out alike, so will all that follow while the moves are regular. The last has @width states from
 * @first on, and those from @loaded on are under way. Returns the number of states to skip. */
static int
count_alike (const Work *work, int first, int width, int loaded)
{
  const double flutter = FLUTTER * DBL_EPSILON;
  int regular = first + 2 * width;

  if (!are_alike (work->self, first, width, width, flutter)
      || !(are_alike (work->self, first, width, width, 0)
           || are_alike (work->self, first, width, FLUTTER * width, flutter)))
    return 0;
  while (regular > 0 && is_regular (work, regular - 1))
    regular--;
  return MAX (0, loaded - regular) / width * width;
}

static void
skip_alike (Work *work, int first, int width, int loaded, int count)
{
  HwPivot *pivots = work->self->pivots;

  for (int k = loaded; k < first; k++)
    {
      pivots[k - count].exit = pivots[k].exit;
      pivots[k - count].leak = pivots[k].leak;
    }
  for (int k = first - 1; k >= first - count; k--)
    {
      const int state = pivots[k].state;

      pivots[k] = pivots[k + width];
      pivots[k].state = state;
    }
  work->skipped += count;
}

static gboolean
take_all_out (Work *work, HwJob *job, GError **error)
{
  const HwElimination *self = work->self;
  double effort = (double) self->count * self->band;

  for (int index = self->count - 1, loaded = self->count, width = 1; index >= 0; index--, width++)
    {
      if ((index + work->skipped) % PIVOTS_PER_CHECK == 0 && !hw_job_report (job, 0, error))
        return FALSE;
      if (effort > MAX_WORK || self->n_links > MAX_LINKS)
        return hw_lattice_too_large (error);
      while (loaded > MAX (0, index - self->band))
        load_moves (work, --loaded);
      take_out (work, index);
      effort += self->pivots[index].n_in * self->pivots[index].n_out;
      if (index == 0 || n_of (work, index - 1) == n_of (work, index))
        continue;

      const int count = count_alike (work, index, width, loaded);

      if (count > 0)
        skip_alike (work, index, width, loaded, count);
      /* They cost nothing here, but as much as any other in each passage. */
      for (int k = index - count; k < index; k++)
        effort += self->pivots[k].n_in * self->pivots[k].n_out;
      index -= count;
      loaded -= count;
      width = 0;
    }
  return TRUE;
}

HwElimination *
hw_elimination_new (const HwLattice *lattice, int part, HwJob *job, GError **error)
{
  g_autoptr (HwElimination) self = g_new0 (HwElimination, 1);
  g_autofree int *index_of = g_new (int, lattice->n_states);

  find_members (self, lattice, part, index_of);
  self->room = 4 * self->count + 1;
  self->links = g_new (HwLink, self->room);
  if (self->band > MAX_BAND)
    {
      hw_lattice_too_large (error);
      return NULL;
    }

  const int width = self->band + 1;
  const gsize n_lists = 2 * (gsize) self->n_rows;
  g_autofree int *counts = g_new0 (int, n_lists), *places = g_new0 (int, n_lists *(gsize) width);
  g_autofree HwLink *links = g_new0 (HwLink, n_lists * (gsize) width);
  Work work = { self, lattice, index_of, self->n_rows - 1, width, 0, counts, links, places };

  return take_all_out (&work, job, error) ? g_steal_pointer (&self) : NULL;
}

void
hw_elimination_free (HwElimination *self)
{
  g_free (self->links);
  g_free (self->pivots);
  g_free (self);
}

/* Each state waits for its neighbour, so that one is kept at hand in both passes. */
void
hw_elimination_occupy (const HwElimination *self, HwWide *vector)
{
  HwWide near = vector[self->count - 1];

  for (int k = self->count - 1; k > 0; k--)
    {
      const HwLink *outs = hw_elimination_links (self, k);
      const HwWide own = near;

      vector[k] = own;
      near = vector[k - 1];
      if (own.digits == 0)
        continue;

      const HwWide time = hw_wide_mul (own, self->pivots[k].time);

      for (const HwLink *out = outs; out < outs + self->pivots[k].n_out; out++)
        if (out->back == 1)
          near = hw_wide_pile_up (near, time, out->total);
        else
          vector[k - out->back] = hw_wide_pile_up (vector[k - out->back], time, out->total);
    }
  vector[0] = near;
  for (int k = 0; k < self->count; k++)
    {
      const HwLink *ins = hw_elimination_links (self, k) + self->pivots[k].n_out;
      HwWide sum = vector[k];

      for (const HwLink *in = ins + self->pivots[k].n_in; in-- > ins;)
        if (in->back == 1)
          sum = hw_wide_pile_up (sum, near, in->total);
        else
          sum = hw_wide_pile_up (sum, vector[k - in->back], in->total);
      vector[k] = near = hw_wide_mul (sum, self->pivots[k].time);
    }
}

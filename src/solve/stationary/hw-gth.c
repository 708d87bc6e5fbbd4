/* GTH elimination of a sparse, banded generator; hw-gth.h has the recurrence and its source.
 *
 * The band is as wide as one N has states, but most of it stays empty. So each state keeps lists of
 * its entries, and the work follows their number and not the square of the band.
 *
 * Where the moves do not depend on N, the factors of one N follow from those of the last by the
 * same map, and converge to its fixed point (the linear progression of Latouche and Ramaswami,
 * 1999). Once they have, they are copied to the rest of that homogeneous stretch. That makes a
 * capacity of 10,000, or a start-up of 100 phases, about three times as quick. */

#include "solve/stationary/hw-gth.h"

#include <float.h>

#define MAX_BANDWIDTH 1000  /* the open lists then take 74 MB */
#define MAX_ENTRIES 2500000 /* 80 MB */
#define MAX_WORK 1.5e8      /* entries that are looked at or added to: about a second */
#define PIVOTS_PER_REPORT 256

/* Rounding keeps the last bits of the factors moving for ever. They count as converged once they
 * have moved by at most this many of those, over as many values of N. */
#define CONVERGED_WITHIN 4

typedef enum
{
  OUTGOING,
  INCOMING,
} Direction;

/* An entry belongs to the later of its two states, which has a list for each direction. A list is
 * open until its state is eliminated. Then it moves to the factors, and its room is used again. */
typedef struct
{
  HwGth *gth;
  const HwGenerator *generator;
  int *index_of; /* in the subset, for each state of the generator; −1 outside */
  int n_entries, max_entries;
  int first_loaded; /* the rows from this state on have been entered */
  int n_copied;     /* states that took no turn in the lists */

  int list_size;     /* one more than the bandwidth */
  int *lengths;      /* of each open list */
  HwGthEntry *lists; /* @list_size for each */
  int *places;       /* as many: for each distance, one more than its place in the list, or 0 */
} Elimination;

static void
elimination_clear (Elimination *self)
{
  g_free (self->index_of);
  g_free (self->lengths);
  g_free (self->lists);
  g_free (self->places);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Elimination, elimination_clear)

static inline int
list_of (const Elimination *self, int k, Direction direction)
{
  return 2 * ((k + self->n_copied) & (self->gth->window - 1)) + (int) direction;
}

/* q(@from, @to) += @a · @b */
static inline HwGthEntry *
add_rate (const Elimination *self, int from, int to, HwWide a, HwWide b)
{
  const int list = list_of (self, MAX (from, to), from > to ? OUTGOING : INCOMING);
  const int start = list * self->list_size, distance = ABS (from - to);
  int *place = &self->places[start + distance];

  if (*place == 0)
    {
      HwGthEntry *entry = &self->lists[start + self->lengths[list]];

      *place = ++self->lengths[list];
      *entry = (HwGthEntry){ distance, 0, hw_wide_mul (a, b) };
      return entry;
    }

  HwGthEntry *entry = &self->lists[start + *place - 1];

  entry->censored = hw_wide_add_product (entry->censored, a, b);
  return entry;
}

/* At the boundary, an arrival comes back from the tail as G says. */
static void
load_excursions (const Elimination *self, int k, int boundary)
{
  const HwMatrixGeometric *tail = self->generator->tail;
  HwGthPivot *pivot = &self->gth->pivots[k];

  for (int to = boundary; to < self->generator->n_states; to++)
    {
      const HwWide rate = hw_matrix_geometric_g (tail, pivot->state - boundary, to - boundary);

      if (self->index_of[to] < 0)
        pivot->censored_exit = hw_wide_add (pivot->censored_exit, rate);
      else if (to != pivot->state && rate.mantissa > 0)
        add_rate (self, k, self->index_of[to], rate, hw_wide (1));
    }
}

/* Enters the row of state @k. */
static void
load_row (const Elimination *self, int k)
{
  const HwGenerator *generator = self->generator;
  const int boundary = generator->first_state[generator->last_n];
  HwGthPivot *pivot = &self->gth->pivots[k];

  for (int e = generator->first_edge[pivot->state]; e < generator->first_edge[pivot->state + 1];
       e++)
    {
      const HwEdge *edge = &generator->edges[e];
      const int to = self->index_of[edge->to];

      if (to < 0)
        pivot->direct_exit += edge->rate;
      else
        add_rate (self, k, to, hw_wide (edge->rate), hw_wide (1))->direct += edge->rate;
    }
  pivot->censored_exit = hw_wide (pivot->direct_exit);
  if (generator->tail != NULL && pivot->state >= boundary)
    load_excursions (self, k, boundary);
}

/* Moves a list of state @k to the factors, and returns its length. */
static int
close_list (Elimination *self, int k, Direction direction)
{
  const int list = list_of (self, k, direction), start = list * self->list_size;
  const int length = self->lengths[list];

  if (self->n_entries + length > self->max_entries)
    {
      self->max_entries = 2 * self->max_entries + length;
      self->gth->entries = g_renew (HwGthEntry, self->gth->entries, self->max_entries);
    }
  for (int i = start; i < start + length; i++)
    {
      self->gth->entries[self->n_entries++] = self->lists[i];
      self->places[start + self->lists[i].distance] = 0;
    }
  self->lengths[list] = 0;
  return length;
}

static void
eliminate (Elimination *self, int k)
{
  HwGthPivot *pivots = self->gth->pivots, *pivot = &pivots[k];

  pivot->first_entry = self->n_entries;
  pivot->n_outgoing = close_list (self, k, OUTGOING);
  pivot->n_incoming = close_list (self, k, INCOMING);

  const HwGthEntry *outgoing = hw_gth_outgoing (self->gth, k);
  const HwGthEntry *incoming = hw_gth_incoming (self->gth, k);
  HwWide leaving = pivot->censored_exit;

  for (int j = 0; j < pivot->n_outgoing; j++)
    leaving = hw_wide_add (leaving, outgoing[j].censored);
  pivot->holding_time = hw_wide_div (hw_wide (1), leaving);

  for (const HwGthEntry *in = incoming; in < incoming + pivot->n_incoming; in++)
    {
      const int from = k - in->distance;
      const HwWide factor = hw_wide_mul (in->censored, pivot->holding_time);

      if (pivot->censored_exit.mantissa > 0)
        pivots[from].censored_exit =
            hw_wide_add_product (pivots[from].censored_exit, factor, pivot->censored_exit);

      /* A path back to where it came from would go on the diagonal. */
      for (const HwGthEntry *out = outgoing; out < incoming; out++)
        if (out->distance != in->distance)
          add_rate (self, from, k - out->distance, factor, out->censored);
    }
}

static int
n_of (const Elimination *self, int k)
{
  return self->generator->states[self->gth->pivots[k].state].n;
}

static gboolean
agree (HwWide a, HwWide b)
{
  return a.scale == b.scale
         && fabs (a.mantissa - b.mantissa) <= CONVERGED_WITHIN * DBL_EPSILON * a.mantissa;
}

/* Whether the factors of the @count states from @first on agree with those of the states that are
 * @offset later. */
static gboolean
factors_agree (const HwGth *gth, int first, int count, int offset)
{
  if (first + offset + count > gth->n_states)
    return FALSE;
  for (int k = first; k < first + count; k++)
    {
      const HwGthPivot *a = &gth->pivots[k], *b = a + offset;
      const HwGthEntry *ours = hw_gth_outgoing (gth, k),
                       *theirs = hw_gth_outgoing (gth, k + offset);

      if (!agree (a->holding_time, b->holding_time) || !agree (a->censored_exit, b->censored_exit)
          || a->n_outgoing != b->n_outgoing || a->n_incoming != b->n_incoming)
        return FALSE;
      for (int i = 0; i < a->n_outgoing + a->n_incoming; i++)
        if (ours[i].distance != theirs[i].distance || !agree (ours[i].censored, theirs[i].censored))
          return FALSE;
    }
  return TRUE;
}

/* The N that was just eliminated has @width states from @first on. Returns the number of states
 * before them that would come out the same: whole values of N, and few enough to leave the rows
 * that are under way within the homogeneous stretch. */
static int
count_converged (const Elimination *self, int first, int width)
{
  int start = first + 2 * width;

  if (!factors_agree (self->gth, first, width, width)
      || !factors_agree (self->gth, first, width, CONVERGED_WITHIN * width))
    return 0;
  while (start > 0 && hw_lattice_is_homogeneous (self->generator, n_of (self, start - 1)))
    start -= width;
  return MAX (0, self->first_loaded - start) / width * width;
}

/* Gives those @count states their factors. The rows that are under way move down past them. */
static void
copy_converged (Elimination *self, int first, int width, int count)
{
  HwGthPivot *pivots = self->gth->pivots;

  for (int k = self->first_loaded; k < first; k++)
    {
      pivots[k - count].direct_exit = pivots[k].direct_exit;
      pivots[k - count].censored_exit = pivots[k].censored_exit;
    }
  for (int k = first - 1; k >= first - count; k--)
    {
      const int state = pivots[k].state;

      pivots[k] = pivots[k + width];
      pivots[k].state = state;
    }
  self->first_loaded -= count;
  self->n_copied += count;
}

static gboolean
eliminate_all (Elimination *self, HwJob *job, GError **error)
{
  const HwGth *gth = self->gth;
  double work = (double) gth->n_states * gth->bandwidth;
  int end = gth->n_states; /* of the states of the present N */

  self->first_loaded = gth->n_states;
  for (int k = gth->n_states - 1; k >= 0; k--)
    {
      if ((k + self->n_copied) % PIVOTS_PER_REPORT == 0 && !hw_job_report (job, 0, error))
        return FALSE;
      if (work > MAX_WORK || self->n_entries > MAX_ENTRIES)
        return hw_fail_too_large (error);
      while (self->first_loaded > MAX (0, k - gth->bandwidth))
        load_row (self, --self->first_loaded);
      eliminate (self, k);
      work += gth->pivots[k].n_incoming * gth->pivots[k].n_outgoing;
      if (k == 0 || n_of (self, k - 1) == n_of (self, k))
        continue;

      const int count = count_converged (self, k, end - k);

      if (count > 0)
        copy_converged (self, k, end - k, count);

      /* Copies cost nothing here, but as much as any other state in a transform. */
      for (int copy = k - count; copy < k; copy++)
        work += gth->pivots[copy].n_incoming * gth->pivots[copy].n_outgoing;
      end = k -= count;
    }
  return TRUE;
}

static gboolean
is_in (const HwState *state, int subset)
{
  switch (subset)
    {
    case HW_STATES_BUSY:
      return state->n > 0;
    case HW_STATES_RAISED:
      return state->requested > 0;
    case HW_STATES_NORMAL:
      return state->requested == 0;
    default:
      return state->active == subset;
    }
}

static void
number_states (Elimination *self, int subset)
{
  const HwGenerator *generator = self->generator;
  HwGth *gth = self->gth;

  for (int i = 0; i < generator->n_states; i++)
    self->index_of[i] = is_in (&generator->states[i], subset) ? gth->n_states++ : -1;
  gth->pivots = g_new0 (HwGthPivot, gth->n_states);
  for (int i = 0; i < generator->n_states; i++)
    if (self->index_of[i] >= 0)
      {
        if (subset == HW_STATES_NORMAL)
          self->index_of[i] = gth->n_states - 1 - self->index_of[i];
        gth->pivots[self->index_of[i]].state = i;
      }
}

static int
find_bandwidth (const Elimination *self)
{
  const HwGenerator *generator = self->generator;
  int bandwidth = 0, at_boundary = 0;

  for (int k = 0; k < self->gth->n_states; k++)
    {
      const int state = self->gth->pivots[k].state;

      for (int e = generator->first_edge[state]; e < generator->first_edge[state + 1]; e++)
        if (self->index_of[generator->edges[e].to] >= 0)
          bandwidth = MAX (bandwidth, ABS (self->index_of[generator->edges[e].to] - k));

      /* G may join any two states of the boundary. */
      at_boundary += generator->tail != NULL && generator->states[state].n == generator->last_n;
    }
  return MAX (bandwidth, at_boundary - 1);
}

HwGth *
hw_gth_new (const HwGenerator *generator, int subset, HwJob *job, GError **error)
{
  g_autoptr (HwGth) gth = g_new0 (HwGth, 1);
  g_auto (Elimination) self = { gth, generator, g_new (int, generator->n_states) };

  number_states (&self, subset);
  gth->bandwidth = find_bandwidth (&self);
  if (gth->bandwidth > MAX_BANDWIDTH)
    {
      hw_fail_too_large (error);
      return NULL;
    }
  gth->window = 1 << g_bit_storage ((gulong) gth->bandwidth);

  /* A first guess: an arrival, a departure and an inner move for each state, and one new entry. */
  self.max_entries = 4 * gth->n_states;
  gth->entries = g_new0 (HwGthEntry, self.max_entries);

  const int n_lists = 2 * gth->window, room = n_lists * (gth->bandwidth + 1);

  self.list_size = gth->bandwidth + 1;
  self.lengths = g_new0 (int, n_lists);
  self.lists = g_new0 (HwGthEntry, room);
  self.places = g_new0 (int, room);
  return eliminate_all (&self, job, error) ? g_steal_pointer (&gth) : NULL;
}

void
hw_gth_free (HwGth *self)
{
  g_free (self->entries);
  g_free (self->pivots);
  g_free (self);
}

HwWide *
hw_gth_gather (const HwGth *self, const HwWide *vector)
{
  HwWide *gathered = g_new (HwWide, self->n_states);

  for (int k = 0; k < self->n_states; k++)
    gathered[k] = vector[self->pivots[k].state];
  return gathered;
}

void
hw_gth_solve (const HwGth *self, HwWide *vector)
{
  /* In the order of elimination, each state passes what starts in it on to the earlier ones. */
  for (int k = self->n_states - 1; k > 0; k--)
    if (vector[k].mantissa > 0)
      {
        const HwGthEntry *outgoing = hw_gth_outgoing (self, k);
        const HwWide time = hw_wide_mul (vector[k], self->pivots[k].holding_time);

        for (const HwGthEntry *out = outgoing; out < outgoing + self->pivots[k].n_outgoing; out++)
          vector[k - out->distance] =
              hw_wide_add_product (vector[k - out->distance], time, out->censored);
      }

  /* Back substitution: the time in a state is all that flows into it, over its pivot. */
  for (int k = 0; k < self->n_states; k++)
    {
      const HwGthEntry *incoming = hw_gth_incoming (self, k);
      HwWide inflow = vector[k];

      for (const HwGthEntry *in = incoming; in < incoming + self->pivots[k].n_incoming; in++)
        inflow = hw_wide_add_product (inflow, vector[k - in->distance], in->censored);
      vector[k] = hw_wide_mul (inflow, self->pivots[k].holding_time);
    }
}

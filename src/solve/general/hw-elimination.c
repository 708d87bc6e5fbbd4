#include "solve/general/hw-elimination.h"

#define MAX_BAND 1000
#define MAX_LINKS 2500000
#define MAX_WORK 1.5e8 /* cells that are looked at or added to: about a second */
#define PIVOTS_PER_CHECK 256

typedef struct
{
  double rate;
  HwWide total; /* all zero bits where there is no link */
} Cell;

typedef struct
{
  HwElimination *self;
  const HwLattice *lattice;
  const int *index_of; /* in the part, for each state of the lattice; −1 outside */
  Cell *cells;
} Work;

static inline void
add_to_cell (Cell *cell, HwWide more)
{
  cell->total = cell->total.digits > 0 ? hw_wide_add (cell->total, more) : more;
}

static void
load_moves (const Work *work, int index)
{
  const HwLattice *lattice = work->lattice;
  HwPivot *pivot = &work->self->pivots[index];

  for (int e = lattice->first_edge[pivot->state]; e < lattice->first_edge[pivot->state + 1]; e++)
    {
      const HwEdge *edge = &lattice->edges[e];
      const int to = work->index_of[edge->to];

      if (to < 0)
        {
          pivot->exit += edge->rate;
          continue;
        }

      Cell *cell = &work->cells[hw_elimination_cell (work->self, index, to)];

      cell->rate += edge->rate;
      add_to_cell (cell, hw_wide (edge->rate));
    }
  pivot->leak = hw_wide (pivot->exit);
}

/* Moves the cells of a row or a column into the links. */
static int
take_links (const Work *work, int index, gboolean out)
{
  HwElimination *self = work->self;
  int count = 0;

  for (int other = MAX (0, index - self->band); other < index; other++)
    {
      Cell *cell = &work->cells[out ? hw_elimination_cell (self, index, other)
                                    : hw_elimination_cell (self, other, index)];

      if (cell->total.digits > 0)
        {
          self->links[self->n_links++] = (HwLink){ other, cell->rate, cell->total };
          *cell = (Cell){ 0 };
          count++;
        }
    }
  return count;
}

static void
take_out (const Work *work, int index)
{
  HwElimination *self = work->self;
  HwPivot *pivot = &self->pivots[index];

  if (self->n_links + 2 * self->band > self->room)
    {
      self->room = 2 * (self->room + self->band);
      self->links = g_renew (HwLink, self->links, self->room);
    }
  pivot->first_link = self->n_links;
  pivot->n_out = take_links (work, index, TRUE);
  pivot->n_in = take_links (work, index, FALSE);

  const HwLink *outs = hw_elimination_links (self, index), *ins = outs + pivot->n_out;

  HwWide rate = pivot->leak;

  for (const HwLink *out = outs; out < ins; out++)
    rate = hw_wide_add (rate, out->total);
  pivot->time = hw_wide_div (hw_wide (1), rate);

  for (const HwLink *in = ins; in < ins + pivot->n_in; in++)
    {
      const HwWide factor = hw_wide_mul (in->total, pivot->time);
      HwWide *leak = &self->pivots[in->other].leak;

      if (pivot->leak.digits > 0)
        *leak = hw_wide_add (*leak, hw_wide_mul (factor, pivot->leak));
      for (const HwLink *out = outs; out < ins; out++)
        if (out->other != in->other)
          add_to_cell (&work->cells[hw_elimination_cell (self, in->other, out->other)],
                       hw_wide_mul (factor, out->total));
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
  for (int i = 0; i < lattice->n_states; i++)
    index_of[i] = is_in (&lattice->states[i], part) ? self->count++ : -1;
  for (int i = 0; i < lattice->n_states && part == HW_NORMAL_STATES; i++)
    if (index_of[i] >= 0)
      index_of[i] = self->count - 1 - index_of[i];

  self->pivots = g_new0 (HwPivot, self->count);
  for (int i = 0; i < lattice->n_states; i++)
    for (int e = lattice->first_edge[i]; index_of[i] >= 0 && e < lattice->first_edge[i + 1]; e++)
      {
        self->pivots[index_of[i]].state = i;
        if (index_of[lattice->edges[e].to] >= 0)
          self->band = MAX (self->band, ABS (index_of[lattice->edges[e].to] - index_of[i]));
      }
  self->n_rows = 1 << g_bit_storage ((gulong) self->band);
}

static gboolean
take_all_out (const Work *work, HwJob *job, GError **error)
{
  const HwElimination *self = work->self;
  double effort = (double) self->count * self->band;

  for (int index = self->count - 1, loaded = self->count; index >= 0; index--)
    {
      if (index % PIVOTS_PER_CHECK == 0 && !hw_job_report (job, 0, error))
        return FALSE;
      if (effort > MAX_WORK || self->n_links > MAX_LINKS)
        return hw_lattice_too_large (error);
      while (loaded > MAX (0, index - self->band))
        load_moves (work, --loaded);
      take_out (work, index);
      effort += self->pivots[index].n_in * self->pivots[index].n_out;
    }
  return TRUE;
}

HwElimination *
hw_elimination_new (const HwLattice *lattice, int part, HwJob *job, GError **error)
{
  g_autoptr (HwElimination) self = g_new0 (HwElimination, 1);
  g_autofree int *index_of = g_new0 (int, lattice->n_states);

  find_members (self, lattice, part, index_of);
  self->room = 4 * self->count + 1;
  self->links = g_new (HwLink, self->room);
  if (self->band > MAX_BAND)
    {
      hw_lattice_too_large (error);
      return NULL;
    }

  g_autofree Cell *cells = g_new0 (Cell, hw_elimination_n_cells (self));

  return take_all_out (&(Work){ self, lattice, index_of, cells }, job, error)
             ? g_steal_pointer (&self)
             : NULL;
}

void
hw_elimination_free (HwElimination *self)
{
  g_free (self->links);
  g_free (self->pivots);
  g_free (self);
}

void
hw_elimination_occupy (const HwElimination *self, HwWide *vector)
{
  for (int k = self->count - 1; k >= 0; k--)
    {
      const HwLink *outs = hw_elimination_links (self, k);
      const HwWide time = hw_wide_mul (vector[k], self->pivots[k].time);

      for (const HwLink *out = outs; out < outs + self->pivots[k].n_out; out++)
        vector[out->other] = hw_wide_add (vector[out->other], hw_wide_mul (time, out->total));
    }
  for (int k = 0; k < self->count; k++)
    {
      const HwLink *ins = hw_elimination_links (self, k) + self->pivots[k].n_out;

      for (const HwLink *in = ins; in < ins + self->pivots[k].n_in; in++)
        vector[k] = hw_wide_add (vector[k], hw_wide_mul (vector[in->other], in->total));
      vector[k] = hw_wide_mul (vector[k], self->pivots[k].time);
    }
}

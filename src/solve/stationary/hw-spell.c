#include "solve/stationary/hw-spell.h"

#include <math.h>

#include "numeric/hw-simd.h"
#include "result/hw-inversion.h"
#include "solve/stationary/hw-occupancy.h"

#define MAX_CELLS 1000000 /* of 256 bytes */

/* What has come to a state through those that are gone: its ways out of the level, its ways of
 * being discounted, and the discounted probability of getting there. */
typedef struct
{
  HwLanes exit, discount, mass;
} Row;

/* A pass leaves it as it found it, full of zeros. */
typedef struct
{
  GMutex lock;
  HwLanes *cells, *outs;
  Row *rows;
} Scratch;

typedef struct
{
  HwInverted parent;
  HwElimination *elimination;
  double *entries;
  Scratch *scratch;
} Spell;

gboolean
hw_spell_check (const HwBalance *balance, GError **error)
{
  return balance->most_cells <= MAX_CELLS || hw_lattice_too_large (error);
}

static inline HwLanes
take (HwLanes *cell, double more)
{
  HwLanes value;

  for (int i = 0; i < HW_LANES; i++)
    {
      value.re[i] = hw_flush (cell->re[i]) + more;
      value.im[i] = hw_flush (cell->im[i]);
      cell->re[i] = cell->im[i] = 0;
    }
  return value;
}

static inline void
add (HwLanes *restrict sum, const HwLanes *restrict more)
{
  for (int i = 0; i < HW_LANES; i++)
    {
      sum->re[i] += more->re[i];
      sum->im[i] += more->im[i];
    }
}

static inline void
add_product (HwLanes *restrict sum, const HwLanes *restrict a, const HwLanes *restrict b)
{
  for (int i = 0; i < HW_LANES; i++)
    {
      sum->re[i] += a->re[i] * b->re[i] - a->im[i] * b->im[i];
      sum->im[i] += a->re[i] * b->im[i] + a->im[i] * b->re[i];
    }
}

/* The last pivots of a long stay are too small to square. */
static inline HwLanes
reciprocal (const HwLanes *value)
{
  HwLanes result;

  for (int i = 0; i < HW_LANES; i++)
    {
      const double scale = 1 / (fabs (value->re[i]) + fabs (value->im[i]));
      const double re = scale * value->re[i], im = scale * value->im[i];
      const double factor = scale / (re * re + im * im);

      result.re[i] = factor * re;
      result.im[i] = -factor * im;
    }
  return result;
}

/* The elimination once more, with discounting at rate s as one more way to leave. */
HW_KERNEL static void
eliminate (const Spell *self, const HwLanes *s, HwLanes *result, double *least)
{
  const HwElimination *plan = self->elimination;
  HwLanes *cells = self->scratch->cells, *outs = self->scratch->outs;
  Row *rows = self->scratch->rows;
  const int mask = plan->n_rows - 1;

  for (int k = plan->count - 1; k >= 0; k--)
    {
      const HwLink *links = hw_elimination_links (plan, k);
      const int n_out = plan->pivots[k].n_out, n_links = n_out + plan->pivots[k].n_in;
      const HwLanes exit = take (&rows[k & mask].exit, plan->pivots[k].exit);
      const HwLanes mass = take (&rows[k & mask].mass, self->entries[k]);
      HwLanes discount = take (&rows[k & mask].discount, 0), pivot = exit, time = { { 0 }, { 0 } };

      add (&discount, s);
      add (&pivot, &discount);
      for (int o = 0; o < n_out; o++)
        {
          outs[o] = take (&cells[hw_elimination_cell (plan, k, k - links[o].back)], links[o].rate);
          add (&pivot, &outs[o]);
        }
      for (int i = 0; i < HW_LANES; i++)
        least[i] = pivot.re[i] < least[i] ? pivot.re[i] : least[i];

      const HwLanes inverse = reciprocal (&pivot);

      add_product (&time, &mass, &inverse);
      add_product (result, &time, &exit);
      for (int o = 0; o < n_out; o++)
        add_product (&rows[(k - links[o].back) & mask].mass, &time, &outs[o]);

      for (const HwLink *in = links + n_out; in < links + n_links; in++)
        {
          const int from = k - in->back;
          const HwLanes rate = take (&cells[hw_elimination_cell (plan, from, k)], in->rate);
          HwLanes factor = { { 0 }, { 0 } };

          add_product (&factor, &rate, &inverse);
          add_product (&rows[from & mask].exit, &factor, &exit);
          add_product (&rows[from & mask].discount, &factor, &discount);
          for (int o = 0; o < n_out; o++)
            if (links[o].back != in->back)
              add_product (&cells[hw_elimination_cell (plan, from, k - links[o].back)], &factor,
                           &outs[o]);
        }
    }
}

static void
transform (const HwInverted *inverted, const HwLanes *s, double complex *values, double *least)
{
  const Spell *self = (const Spell *) inverted;
  HwLanes result = { { 0 }, { 0 } };

  for (int i = 0; i < HW_LANES; i++)
    least[i] = 1;
  g_mutex_lock (&self->scratch->lock);
  eliminate (self, s, &result, least);
  g_mutex_unlock (&self->scratch->lock);
  for (int i = 0; i < HW_LANES; i++)
    values[i] = result.re[i] + I * result.im[i];
}

static void
clear (HwDistribution *distribution)
{
  Spell *self = (Spell *) distribution;

  g_mutex_clear (&self->scratch->lock);
  g_free (self->scratch->cells);
  g_free (self->scratch->outs);
  g_free (self->scratch->rows);
  g_free (self->scratch);
  g_free (self->entries);
  hw_elimination_free (self->elimination);
}

static Scratch *
scratch_new (const HwElimination *plan)
{
  Scratch *scratch = g_new (Scratch, 1);

  g_mutex_init (&scratch->lock);
  scratch->cells = g_new0 (HwLanes, hw_elimination_n_cells (plan));
  scratch->outs = g_new (HwLanes, plan->band + 1);
  scratch->rows = g_new0 (Row, plan->n_rows);
  return scratch;
}

HwDistribution *
hw_spell_new (const HwBalance *balance, int level)
{
  const HwLattice *lattice = balance->lattice;
  const double lambda = lattice->rules.model.workload.lambda;
  HwElimination *plan = hw_elimination_new (lattice, level, NULL, NULL);
  Spell *self = g_new (Spell, 1);
  g_autofree HwWide *inflow = hw_balance_inflow (balance, level);
  const HwWide stays = hw_wide_sum (inflow, lattice->n_states);
  const double mean = balance->averages.mean_stay[level];
  const HwMoments moments = { mean,
                              mean * hw_occupancy_stay_cv (plan, balance->probabilities, stays) };
  double fastest = 1;

  *self = (Spell){ { { hw_inverted_evaluate, moments, .clear = clear }, transform, lambda },
                   plan,
                   g_new (double, plan->count),
                   scratch_new (plan) };
  for (int k = 0; k < plan->count; k++)
    {
      self->entries[k] = hw_flush (hw_wide_ratio (inflow[plan->pivots[k].state], stays));
      self->parent.initial_density += self->entries[k] * plan->pivots[k].exit;
      fastest = MAX (fastest, 1 / hw_wide_value (plan->pivots[k].time));
    }
  self->parent.parent.shortest = 1 / (lambda * (1 + fastest));
  return &self->parent.parent;
}

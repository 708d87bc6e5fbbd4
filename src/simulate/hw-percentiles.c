#include "simulate/hw-percentiles.h"

#include <math.h>

#include "base/hw-number.h"

#define PIVOT_SAMPLE 128

static const gssize percents[HW_N_PERCENTILES] = { 50, 95, 99 };

/* Values at its ends are only counted, since half of all waits may be 0. */
typedef struct
{
  double low, high;
  gssize n_below, n_at_low, n_at_high;
  GArray *inside;
} Bracket;

struct HwBrackets
{
  Bracket brackets[HW_N_PERCENTILES];
  gssize count;
};

/* Lomuto's partition, without a branch. Returns where those from @pivot up begin. */
static gssize
partition (double *values, gssize low, gssize high, double pivot)
{
  for (gssize i = low; i < high; i++)
    {
      const double value = values[i];

      values[i] = values[low];
      values[low] = value;
      low += value < pivot;
    }
  return low;
}

/* From a sample, a little nearer to the middle than @rank, which then falls in the smaller part. */
static double
choose_pivot (const double *values, gssize count, gssize rank)
{
  double sample[PIVOT_SAMPLE];

  g_assert (count > 0);
  const gssize size = CLAMP (count / 64, 1, PIVOT_SAMPLE), own = rank * size / count;

  for (gssize i = 0; i < size; i++)
    sample[i] = values[(2 * i + 1) * count / (2 * size)];
  qsort (sample, (gsize) size, sizeof (double), hw_number_compare);
  return sample[own + (2 * rank < count ? 1 : -1) * (size / 16)];
}

/* Quickselect: puts the value of @rank in its place, with none greater before it and none less
 * after it.  */
static double
select_rank (double *values, gssize low, gssize high, gssize rank)
{

  while (low <= rank)
    {
      const double pivot = choose_pivot (values + low, high - low, rank - low);
      const gssize equal = partition (values, low, high, pivot);

      if (rank < equal)
        high = equal;
      else
        low = equal > low ? equal : partition (values, low, high, nextafter (pivot, INFINITY));
    }
  return values[rank];
}

static gssize
rank_of (int percentile, gssize count)
{
  return (percents[percentile] * count + 99) / 100 - 1;
}

void
hw_percentiles_find (double *values, gsize count, double *percentiles)
{
  gssize low = 0;

  for (int i = 0; i < HW_N_PERCENTILES; i++)
    {
      const gssize rank = rank_of (i, (gssize) count);

      percentiles[i] = count > 0 ? select_rank (values, low, (gssize) count, rank) : NAN;
      low = rank;
    }
}

/* The first margin is at least four deviations of the rank in a random sample. */
HwBrackets *
hw_brackets_new (double *sample, gsize count, int attempt)
{
  HwBrackets *self = g_new0 (HwBrackets, 1);
  const gssize size = (gssize) count,
               margin = (gssize) ldexp (sqrt ((double) count), 1 + 3 * attempt);

  for (int i = 0; i < HW_N_PERCENTILES; i++)
    {
      const gssize low = rank_of (i, size) - margin, high = rank_of (i, size) + margin;

      self->brackets[i] =
          (Bracket){ low >= 0 ? select_rank (sample, 0, size, low) : -INFINITY,
                     high >= 0 && high < size ? select_rank (sample, 0, size, high) : INFINITY,
                     .inside = g_array_new (FALSE, FALSE, sizeof (double)) };
    }
  return self;
}

void
hw_brackets_free (HwBrackets *self)
{
  for (int i = 0; i < HW_N_PERCENTILES; i++)
    g_array_unref (self->brackets[i].inside);
  g_free (self);
}

void
hw_brackets_add (HwBrackets *self, double value)
{
  self->count += !isnan (value);
  for (Bracket *at = self->brackets; at < self->brackets + HW_N_PERCENTILES; at++)
    {
      at->n_below += value < at->low;
      at->n_at_low += value == at->low;
      at->n_at_high += value == at->high && value > at->low;
      if (value > at->low && value < at->high)
        g_array_append_val (at->inside, value);
    }
}

gboolean
hw_brackets_read (HwBrackets *self, double *percentiles)
{
  for (int i = 0; i < HW_N_PERCENTILES && self->count > 0; i++)
    {
      const Bracket *own = &self->brackets[i];
      const gssize rank = rank_of (i, self->count) - own->n_below - own->n_at_low,
                   n_inside = own->inside->len;

      if (rank < -own->n_at_low || rank >= n_inside + own->n_at_high)
        return FALSE;
      percentiles[i] = rank < 0          ? own->low
                       : rank < n_inside ? select_rank ((double *) (gpointer) own->inside->data, 0,
                                                        n_inside, rank)
                                         : own->high;
    }
  return TRUE;
}

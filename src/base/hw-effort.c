#include "base/hw-effort.h"

#include <math.h>

#define SLICE 0.4   /* seconds, where nobody looks at the rounds */
#define LEAST 0.001 /* seconds that are left of anything unfinished */

typedef struct
{
  gconstpointer piece;
  double seconds;
} Debt;

struct HwEffort
{
  HwMemo *memo;
  double slice, longest_slice;
  gint64 began;
  GArray *debts;
  guint n_rounds;
};

HwEffort *
hw_effort_new (void)
{
  HwEffort *self = g_new (HwEffort, 1);

  *self = (HwEffort){ hw_memo_new (), INFINITY, INFINITY, 0,
                      g_array_new (FALSE, FALSE, sizeof (Debt)) };
  return self;
}

void
hw_effort_free (HwEffort *self)
{
  hw_memo_free (self->memo);
  g_array_unref (self->debts);
  g_free (self);
}

HwMemo *
hw_effort_memo (HwEffort *self)
{
  return self->memo;
}

void
hw_effort_begin_round (HwEffort *self, double slice)
{
  self->slice = isinf (slice) ? slice : MIN (slice, self->longest_slice);
  self->n_rounds++;
  self->began = g_get_monotonic_time ();
  g_array_set_size (self->debts, 0);
}

void
hw_effort_limit_slices (HwEffort *self, double longest)
{
  self->longest_slice = longest;
}

guint
hw_effort_count_rounds (const HwEffort *self)
{
  return self->n_rounds;
}

gint64
hw_effort_deadline (const HwEffort *self)
{
  return isinf (self->slice) ? G_MAXINT64
                             : g_get_monotonic_time () + (gint64) (self->slice * G_USEC_PER_SEC);
}

void
hw_effort_postpone (HwEffort *self, gconstpointer piece, double seconds)
{
  const Debt debt = { piece, fmax (seconds, LEAST) };

  for (guint i = 0; i < self->debts->len; i++)
    {
      Debt *known = &g_array_index (self->debts, Debt, i);

      if (known->piece == piece)
        {
          known->seconds = MAX (known->seconds, debt.seconds);
          return;
        }
    }
  g_array_append_val (self->debts, debt);
}

double
hw_effort_seconds_left (const HwEffort *self)
{
  double sum = 0;

  for (guint i = 0; i < self->debts->len; i++)
    sum += g_array_index (self->debts, Debt, i).seconds;
  return sum;
}

HwOutlook
hw_effort_outlook (const HwEffort *self, HwOutlook before)
{
  const double spent = fmax (hw_seconds_since (self->began), LEAST),
               left = hw_effort_seconds_left (self);

  return (HwOutlook){ before.progress + (1 - before.progress) * spent / (spent + left),
                      hw_forecast_revise (before.seconds_left, left) };
}

gboolean
hw_effort_finish (HwEffort *self, HwRoundFunc func, gpointer data, HwJob *job, GError **error)
{
  HwJob part = hw_job_part (job);
  gboolean going = TRUE;
  HwOutlook outlook = { 0 };

  do
    {
      hw_effort_begin_round (self, SLICE);
      going = func (data, &part, error);
      outlook = hw_effort_outlook (self, outlook);
      hw_job_forecast (job, outlook.seconds_left);
      going = going && hw_job_report (job, outlook.progress, error);
    }
  while (going && self->debts->len > 0);
  hw_job_forecast (job, 0);
  hw_effort_begin_round (self, INFINITY);
  return going;
}

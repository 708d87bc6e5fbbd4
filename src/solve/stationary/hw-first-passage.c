/* The first-passage time out of an active level. It is of phase type (Neuts, 1981). Let T be the
 * generator within the level, t the rates out of it, and α the distribution of the state in which
 * the stationary chain enters it. The Laplace transform of the density is
 *
 *     F(s) = α · (s·I − T)⁻¹ · t.
 *
 * That is a GTH elimination in which every state has one more way to leave, at the rate s. It has
 * the same entries as the one at s = 0, which hw-gth.h lists, but complex values. F is then
 * inverted numerically. Within this file, time is in units of 1/λ. */

#include "solve/stationary/hw-first-passage.h"

#include "numeric/hw-simd.h"
#include "result/hw-laplace-distribution.h"
#include "solve/stationary/hw-gth.h"

#define MAX_BAND_SIZE 1000000 /* entries of 256 bytes */

/* What a state has taken over from those that were eliminated before it, at each s. */
typedef struct
{
  HwComplexBatch exit;    /* its rate out of the level */
  HwComplexBatch killing; /* its rate of ending otherwise, which is due to s */
  HwComplexBatch initial; /* its part of α */
} Row;

/* Only the states within the window of the elimination have room here, and use it in turn. An
 * elimination finds it full of zeros, and leaves it so. */
typedef struct
{
  GMutex lock;
  Row *rows;
  HwComplexBatch *band;     /* the rates between them; see band_entry() */
  HwComplexBatch *outgoing; /* those of the pivot */
} Workspace;

typedef struct
{
  HwLaplaceDistribution parent;
  HwGth *gth;
  double *initial; /* α */
  Workspace *workspace;
} FirstPassage;

static gsize
band_size (const HwGth *gth)
{
  return (gsize) gth->window * (gsize) (2 * gth->bandwidth + 1);
}

static inline HwComplexBatch *
band_entry (const FirstPassage *self, int from, int to)
{
  const HwGth *gth = self->gth;

  return &self->workspace->band[(from & (gth->window - 1)) * (2 * gth->bandwidth + 1)
                                + gth->bandwidth + to - from];
}

static inline Row *
row_of (const FirstPassage *self, int k)
{
  return &self->workspace->rows[k & (self->gth->window - 1)];
}

/* Returns what has been added up in @sum, plus a @direct part, and sets @sum to 0. */
static inline HwComplexBatch
take (HwComplexBatch *sum, double direct)
{
  HwComplexBatch value;

  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      value.re[i] = hw_flush_subnormal (sum->re[i]) + direct;
      value.im[i] = hw_flush_subnormal (sum->im[i]);
      sum->re[i] = sum->im[i] = 0;
    }
  return value;
}

static inline void
add (HwComplexBatch *restrict sum, const HwComplexBatch *restrict more)
{
  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      sum->re[i] += more->re[i];
      sum->im[i] += more->im[i];
    }
}

static inline void
add_product (HwComplexBatch *restrict sum, const HwComplexBatch *restrict a,
             const HwComplexBatch *restrict b)
{
  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      sum->re[i] += a->re[i] * b->re[i] - a->im[i] * b->im[i];
      sum->im[i] += a->re[i] * b->im[i] + a->im[i] * b->re[i];
    }
}

/* It scales first, since the last pivots of a long passage are too small to square. */
static inline HwComplexBatch
reciprocal (const HwComplexBatch *value)
{
  HwComplexBatch result;

  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      const double scale = 1 / (fabs (value->re[i]) + fabs (value->im[i]));
      const double re = scale * value->re[i], im = scale * value->im[i];
      const double factor = scale / (re * re + im * im);

      result.re[i] = factor * re;
      result.im[i] = -factor * im;
    }
  return result;
}

/* Adds F(@s) to @result, and lowers @least_pivot to the real part of any pivot. */
HW_KERNEL static void
eliminate (const FirstPassage *self, const HwComplexBatch *s, HwComplexBatch *result,
           double *least_pivot)
{
  const HwGth *gth = self->gth;
  HwComplexBatch *rates = self->workspace->outgoing;

  for (int k = gth->n_states - 1; k >= 0; k--)
    {
      const HwGthEntry *outgoing = hw_gth_outgoing (gth, k), *incoming = hw_gth_incoming (gth, k);
      const int n_outgoing = gth->pivots[k].n_outgoing;
      const HwComplexBatch exit = take (&row_of (self, k)->exit, gth->pivots[k].direct_exit);
      const HwComplexBatch initial = take (&row_of (self, k)->initial, self->initial[k]);
      HwComplexBatch killing = take (&row_of (self, k)->killing, 0);
      HwComplexBatch pivot = exit, time = { { 0 }, { 0 } };

      /* The pivot is the sum of all ways to leave. */
      add (&killing, s);
      add (&pivot, &killing);
      for (int j = 0; j < n_outgoing; j++)
        {
          rates[j] = take (band_entry (self, k, k - outgoing[j].distance), outgoing[j].direct);
          add (&pivot, &rates[j]);
        }
      for (int i = 0; i < HW_EULER_BATCH; i++)
        least_pivot[i] = MIN (pivot.re[i], least_pivot[i]);

      const HwComplexBatch holding_time = reciprocal (&pivot);

      /* What starts here leaves the level, or starts anew in an earlier state. */
      add_product (&time, &initial, &holding_time);
      add_product (result, &time, &exit);
      for (int j = 0; j < n_outgoing; j++)
        add_product (&row_of (self, k - outgoing[j].distance)->initial, &time, &rates[j]);

      /* Each state that leads here takes over these ways to leave. */
      for (const HwGthEntry *in = incoming; in < incoming + gth->pivots[k].n_incoming; in++)
        {
          const int from = k - in->distance;
          const HwComplexBatch rate = take (band_entry (self, from, k), in->direct);
          HwComplexBatch factor = { { 0 }, { 0 } };

          add_product (&factor, &rate, &holding_time);
          add_product (&row_of (self, from)->exit, &factor, &exit);
          add_product (&row_of (self, from)->killing, &factor, &killing);
          for (int j = 0; j < n_outgoing; j++)
            if (outgoing[j].distance != in->distance)
              add_product (band_entry (self, from, k - outgoing[j].distance), &factor, &rates[j]);
        }
    }
}

/* An HwTransformFunc. At a real s < 0, F exists as long as all pivots are positive, so the least of
 * them is the margin. Only its sign matters. */
static void
transform (const void *data, const HwComplexBatch *s, double complex *values, double *margins)
{
  const FirstPassage *self = data;
  HwComplexBatch result = { { 0 }, { 0 } };

  for (int i = 0; i < HW_EULER_BATCH; i++)
    margins[i] = 1;
  g_mutex_lock (&self->workspace->lock);
  eliminate (self, s, &result, margins);
  g_mutex_unlock (&self->workspace->lock);
  for (int i = 0; i < HW_EULER_BATCH; i++)
    values[i] = result.re[i] + I * result.im[i];
}

static Workspace *
workspace_new (const HwGth *gth)
{
  Workspace *workspace = g_new (Workspace, 1);

  g_mutex_init (&workspace->lock);
  workspace->rows = g_new0 (Row, gth->window);
  workspace->band = g_new0 (HwComplexBatch, band_size (gth));
  workspace->outgoing = g_new (HwComplexBatch, gth->bandwidth + 1);
  return workspace;
}

static void
clear (HwDistribution *distribution)
{
  FirstPassage *self = (FirstPassage *) distribution;

  g_mutex_clear (&self->workspace->lock);
  g_free (self->workspace->rows);
  g_free (self->workspace->band);
  g_free (self->workspace->outgoing);
  g_free (self->workspace);
  g_free (self->initial);
  hw_gth_free (self->gth);
}

static HwGth *
eliminate_level (const HwTruncation *truncation, int level, HwJob *job, GError **error)
{
  g_autoptr (HwGth) gth = hw_gth_new (truncation->generator, level, job, error);

  if (gth != NULL && band_size (gth) > MAX_BAND_SIZE)
    {
      hw_fail_too_large (error);
      return NULL;
    }
  return g_steal_pointer (&gth);
}

/* For each state of the generator, the stationary flow by which @level becomes active there: a
 * multiple of α. The caller frees it. */
static HwWide *
new_inflow (const HwTruncation *truncation, int level)
{
  const HwGenerator *generator = truncation->generator;
  HwWide *inflow = hw_wide_new_zeros (generator->n_states);

  for (int i = 0; i < generator->n_states; i++)
    if (generator->states[i].active != level)
      for (int e = generator->first_edge[i]; e < generator->first_edge[i + 1]; e++)
        {
          const HwEdge *edge = &generator->edges[e];

          if (generator->states[edge->to].active == level)
            inflow[edge->to] = hw_wide_add (
                inflow[edge->to], hw_wide_times (truncation->probabilities[i], edge->rate));
        }
  return inflow;
}

/* Within the level, π is the inflow times (−T)⁻¹. So one more solve gives the second moment. */
static HwMoments
find_moments (const HwTruncation *truncation, int level, const HwGth *gth, HwWide total_inflow)
{
  const double mean = truncation->averages.mean_stay[level];
  g_autofree HwWide *vector = hw_gth_gather (gth, truncation->probabilities);
  const HwWide first = hw_wide_sum (vector, gth->n_states);

  hw_gth_solve (gth, vector);
  return (HwMoments){
    mean, mean * hw_first_passage_cv (total_inflow, first, hw_wide_sum (vector, gth->n_states))
  };
}

gboolean
hw_first_passage_moments (const HwTruncation *truncation, HwMoments *moments, HwJob *job,
                          GError **error)
{
  const HwModel *model = &truncation->generator->rules.model;

  for (int m = 0; m < model->pool.n_levels; m++)
    moments[m] = (HwMoments){ NAN, NAN };
  for (int m = 0; m < model->pool.n_levels && !model->policy.is_fixed; m++)
    {
      g_autoptr (HwGth) gth = eliminate_level (truncation, m, job, error);

      if (gth == NULL)
        return FALSE;

      g_autofree HwWide *inflow = new_inflow (truncation, m);

      moments[m] =
          find_moments (truncation, m, gth, hw_wide_sum (inflow, truncation->generator->n_states));
    }
  return TRUE;
}

HwDistribution *
hw_first_passage_new (const HwTruncation *truncation, int level)
{
  const double lambda = truncation->generator->rules.model.workload.lambda;
  HwGth *gth = eliminate_level (truncation, level, NULL, NULL);

  if (gth == NULL)
    return NULL;

  g_autofree HwWide *inflow = new_inflow (truncation, level);
  const HwWide total_inflow = hw_wide_sum (inflow, truncation->generator->n_states);
  double *initial = g_new (double, gth->n_states);
  double density_at_zero = 0, fastest_rate = 1;

  for (int k = 0; k < gth->n_states; k++)
    {
      const HwGthPivot *pivot = &gth->pivots[k];

      initial[k] = hw_flush_subnormal (hw_wide_ratio (inflow[pivot->state], total_inflow));
      density_at_zero += initial[k] * pivot->direct_exit;
      fastest_rate = MAX (fastest_rate, 1 / hw_wide_value (pivot->holding_time));
    }

  const HwDistribution head = { .evaluate = hw_laplace_distribution_evaluate,
                                .moments = find_moments (truncation, level, gth, total_inflow),
                                .shortest = 1 / (lambda * (1 + fastest_rate)),
                                .clear = clear };
  FirstPassage *self = g_new (FirstPassage, 1);

  *self = (FirstPassage){
    { head, transform, lambda, density_at_zero }, gth, initial, workspace_new (gth)
  };
  return &self->parent.parent;
}

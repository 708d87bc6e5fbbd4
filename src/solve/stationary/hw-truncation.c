/* Truncates the stationary distribution. It lists π(n + 1) = π(n) · R until what is left,
 * π(n) · (I − R)⁻¹, is a negligible share of the tail.
 *
 * That must hold by itself for each level at which the servers can work (the active level of
 * hw-rules.h), since a first passage is conditional on its level, however rare that is. For a
 * customer who finds a given number, the tail counts from there. */

#include "solve/stationary/hw-truncation.h"

/* The share that may be left out is a ten-thousandth of the tolerance, since second moments weigh
 * the far tail by about log²(share). At the usual tolerance that is coarser than rounding, so the
 * share is 10⁻¹⁵. It is finer only for a far quantile: see hw_tolerance_for_quantile(). */
#define SHARE_OF_TOLERANCE 1e-4
#define FINEST_SHARE 1e-28
#define COARSEST_SHARE 1e-15

#define STEPS_PER_REPORT 256

typedef struct
{
  const HwMatrixGeometric *tail;
  const HwState *phases; /* the states at the boundary */
  int n_phases;
  HwWide negligible[HW_MAX_LEVELS]; /* by active level */
} Criterion;

static void
sum_by_level (const Criterion *criterion, const HwWide *vector, HwWide *sums)
{
  hw_wide_clear (sums, HW_MAX_LEVELS);
  for (int i = 0; i < criterion->n_phases; i++)
    sums[criterion->phases[i].active] = hw_wide_add (sums[criterion->phases[i].active], vector[i]);
}

/* The mass from some N on, by phase, given π @at that N. The caller frees it. */
static HwWide *
new_remainder (const Criterion *criterion, const HwWide *at)
{
  HwWide *remainder = hw_wide_copy (at, criterion->n_phases);

  hw_matrix_geometric_sum (criterion->tail, remainder);
  return remainder;
}

static Criterion
make_criterion (const HwStationary *stationary, const HwRequest *request)
{
  const HwGenerator *generator = stationary->generator;
  const double share =
      CLAMP (SHARE_OF_TOLERANCE * request->tolerance, FINEST_SHARE, COARSEST_SHARE);
  Criterion criterion = { generator->tail,
                          generator->states + generator->first_state[generator->last_n],
                          hw_matrix_geometric_n_phases (generator->tail) };
  g_autofree HwWide *start = hw_stationary_copy_boundary (stationary);

  if (request->is_conditional && request->found >= generator->last_n)
    hw_matrix_geometric_advance (generator->tail, start, request->found + 1 - generator->last_n);

  g_autofree HwWide *whole = new_remainder (&criterion, start);

  sum_by_level (&criterion, whole, criterion.negligible);
  hw_wide_scale (criterion.negligible, HW_MAX_LEVELS, hw_wide (share));
  return criterion;
}

static gboolean
is_negligible (const Criterion *criterion, const HwWide *vector)
{
  HwWide sums[HW_MAX_LEVELS];

  sum_by_level (criterion, vector, sums);
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    if (sums[m].mantissa > 0 && hw_wide_ratio (sums[m], criterion->negligible[m]) > 1)
      return FALSE;
  return TRUE;
}

/* Appends the tail to the probabilities of @self, and gives it a generator that ends at the cut. */
static gboolean
list_tail (HwTruncation *self, const HwStationary *stationary, const HwRequest *request, HwJob *job,
           GError **error)
{
  const Criterion criterion = make_criterion (stationary, request);
  const int n_phases = criterion.n_phases;
  int n_states = stationary->generator->n_states, room = n_states;
  g_autofree HwWide *at = hw_stationary_copy_boundary (stationary);
  HwModel cut = stationary->model;

  for (int n = stationary->generator->last_n + 1; n_states + n_phases <= HW_MAX_STATES; n++)
    {
      if (n % STEPS_PER_REPORT == 0 && !hw_job_report (job, 0, error))
        return FALSE;
      if (n_states + n_phases > room)
        {
          room *= 2;
          self->probabilities = g_renew (HwWide, self->probabilities, room);
        }
      hw_matrix_geometric_advance (criterion.tail, at, 1);
      memcpy (self->probabilities + n_states, at, (gsize) n_phases * sizeof *at);
      n_states += n_phases;

      /* The remainder is at least its first term, and costs a step to find. */
      if (!is_negligible (&criterion, at))
        continue;

      g_autofree HwWide *remainder = new_remainder (&criterion, at);

      if (is_negligible (&criterion, remainder))
        {
          cut.pool.capacity = n;
          self->mass_at_cut = hw_wide_value (hw_wide_sum (remainder, n_phases));
          self->generator = hw_generator_new (&cut, error);
          return self->generator != NULL;
        }
    }
  return hw_fail_too_large (error);
}

HwTruncation *
hw_stationary_truncate (const HwStationary *stationary, const HwRequest *request, HwJob *job,
                        GError **error)
{
  g_autoptr (HwTruncation) self = g_new (HwTruncation, 1);

  *self = (HwTruncation){
    .probabilities = hw_wide_copy (stationary->probabilities, stationary->generator->n_states),
    .averages = stationary->averages,
    .is_cut = stationary->generator->tail != NULL,
  };
  if (!self->is_cut)
    self->generator = hw_generator_ref (stationary->generator);
  else if (!list_tail (self, stationary, request, job, error))
    return NULL;
  return g_steal_pointer (&self);
}

HwTruncation *
hw_truncation_new (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  g_autoptr (HwStationary) stationary = hw_stationary_new (model, job, error);

  return stationary != NULL ? hw_stationary_truncate (stationary, request, job, error) : NULL;
}

void
hw_truncation_free (HwTruncation *self)
{
  g_clear_pointer (&self->generator, hw_generator_unref);
  g_free (self->probabilities);
  g_free (self);
}

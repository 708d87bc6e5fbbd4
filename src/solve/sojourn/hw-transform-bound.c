/* Tabulates the bounds of hw-transform-bound.h. Take a phase that is left at the total rate q, of
 * which w ends a phase of the work. By the triangle inequality, the discount from the start of one
 * phase of the work to its end is at most
 *
 *   w / (|s + q| − (q − w))      over all paths, as a geometric series in the other transitions
 *   q / |s + q|                  on a given path, which stays in at least one state
 *
 * The greatest of these over all phases, to the power of the phases ahead, bounds a position. The
 * first s of a batch has the least |s + q|, and so stands for all. */

#include "solve/sojourn/hw-transform-bound.h"

#define RISING_ITERATIONS 3 /* each gives a valid bound, and more hardly improve it */
#define LEAST_RISING 1e-30  /* far below any tolerance */

HwTransformBound
hw_transform_bound (const HwTaggedChain *chain)
{
  return (HwTransformBound){ chain, .discounts = g_new (HwDiscount, chain->last_position + 1),
                             .rising = g_new (double, chain->levels[chain->lowest].ceiling + 1) };
}

void
hw_transform_bound_clear (HwTransformBound *self)
{
  g_free (self->discounts);
  g_free (self->rising);
}

/* q, with the arrivals at the rate 1. */
static double
total_rate (const HwTaggedChain *chain, const HwPhaseRates *phase)
{
  return 1 + (phase->inner + phase->departure) * chain->rate;
}

/* |s + @q|, for the first s. */
static double
modulus (const HwBatch *s, double q)
{
  return sqrt ((s->re[0] + q) * (s->re[0] + q) + s->im[0] * s->im[0]);
}

static HwDiscount
discount_per_phase (const HwTaggedChain *chain, const HwBatch *s)
{
  HwDiscount most = { 0, 0 };

  for (const HwLevelRates *level = chain->levels + chain->lowest;
       level <= chain->levels + chain->highest; level++)
    for (const HwPhaseRates *phase = level->phases; phase < level->phases + level->n_phases;
         phase++)
      {
        const double q = total_rate (chain, phase), size = modulus (s, q);

        most.expected = MAX (most.expected, phase->working / (size - (q - phase->working)));
        most.given_path = MAX (most.given_path, q / size);
      }
  return (HwDiscount){ MIN (1, most.expected), most.given_path };
}

/* Claim: from a gap g below the lowest ceiling, the paths that rise over it have at most the share
 * a^g of the bound on the discount, which is @per_phase to the power of the phases ahead. If that
 * holds after one transition, it holds before it too, for any a with
 *
 *   1/a + (q − 1) · a^(1/k) / @per_phase ≤ |s + q|
 *
 * since an arrival narrows the gap, and a departure widens it, which the k phases of its service
 * share. a^(1/k) is at most 1 − (1 − a)/k. Iterating from a = 1 finds smaller and smaller a. */
static void
tabulate_rising (HwTransformBound *self, const HwBatch *s, double per_phase)
{
  const HwLevelRates *level = &self->chain->levels[self->chain->lowest];
  double a = 1, power = 1;
  int gap = 0;

  for (int i = 0; i < RISING_ITERATIONS; i++)
    {
      const double widening = (1 - (1 - a) / level->n_phases) / per_phase;
      double inverse = INFINITY;

      for (const HwPhaseRates *phase = level->phases; phase < level->phases + level->n_phases;
           phase++)
        {
          const double q = total_rate (self->chain, phase);

          inverse = MIN (inverse, modulus (s, q) - (q - 1) * widening);
        }
      a = 1 / MAX (1, inverse);
    }
  for (self->rising[0] = 1; gap < level->ceiling && power > LEAST_RISING; gap++)
    self->rising[gap + 1] = power *= a;
  self->widest_gap = gap;
}

static HwDiscount
multiply (HwDiscount a, HwDiscount b)
{
  return (HwDiscount){ a.expected * b.expected, a.given_path * b.given_path };
}

/* The service that is under way may be all but over, so position j has j − 2 whole ones ahead. */
void
hw_transform_bound_tabulate (HwTransformBound *self, const HwTransformArguments *at)
{
  const HwTaggedChain *chain = self->chain;
  const HwPhases *work = &chain->rules.work;
  const int fewest_phases = work->kind == HW_PHASES_PARALLEL ? 1 : work->count - (work->second > 0);
  const HwDiscount per_phase = discount_per_phase (chain, &at->s);
  HwDiscount per_service = { 1, 1 }, discount = { 1, 1 };
  double weight = at->is_real;
  int j = 1;

  for (int i = 0; i < HW_BATCH && !at->is_real; i++)
    weight += at->weights[i];
  for (int i = 0; i < fewest_phases; i++)
    per_service = multiply (per_service, per_phase);
  tabulate_rising (self, &at->s, per_phase.expected);
  self->discounts[1] = discount;
  while (j < chain->last_position && weight * discount.expected >= at->negligible)
    {
      self->discounts[++j] = discount;
      discount = multiply (discount, per_service);
    }
  self->weight = weight;
  self->last_position = j;
  self->error_beyond = j < chain->last_position ? weight * discount.expected : 0;
}

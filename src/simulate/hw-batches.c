#include "simulate/hw-batches.h"

#include <math.h>

#define COLLINEAR 1e-9 /* of a control's variance, that the earlier ones must leave unexplained */

static double
dot (const double *a, const double *b)
{
  double sum = 0;

  for (int i = 0; i < HW_N_REPLICAS; i++)
    sum += a[i] * b[i];
  return sum;
}

/* Takes the part along @direction out of @vector. */
static void
reject (double *vector, const double *direction)
{
  const double factor = dot (vector, direction) / dot (direction, direction);

  for (int i = 0; i < HW_N_REPLICAS; i++)
    vector[i] -= factor * direction[i];
}

/* The weights of an intercept are what is left of the vector of ones, once its parts along the
 * controls are taken out (Gram–Schmidt). @used has a bit for each control. */
static void
fit (const HwControls *controls, guint used, int omitted, double *weights)
{
  double basis[HW_N_CONTROLS][HW_N_REPLICAS];
  int n_basis = 0;

  for (int b = 0; b < HW_N_REPLICAS; b++)
    weights[b] = b != omitted;
  for (int k = 0; k < HW_N_CONTROLS; k++)
    {
      double *own = basis[n_basis];

      for (int b = 0; b < HW_N_REPLICAS; b++)
        own[b] = b != omitted && (used >> k & 1) ? controls->of[k][b] : 0;

      const double variance = dot (own, own);

      for (int j = 0; j < n_basis; j++)
        reject (own, basis[j]);
      if (dot (own, own) > COLLINEAR * variance)
        reject (weights, basis[n_basis++]);
    }
}

/* A negative weight could make a distribution function fall, so a control that needs one is left
 * out. */
static guint
choose_controls (const HwControls *controls)
{
  guint used = 0;

  for (int k = 0; k < HW_N_CONTROLS && controls != NULL; k++)
    {
      double weights[HW_N_REPLICAS], least = 0;

      fit (controls, used | 1U << k, -1, weights);
      for (int b = 0; b < HW_N_REPLICAS; b++)
        least = MIN (least, weights[b]);
      used |= (guint) (least == 0) << k;
    }
  return used;
}

HwWeights
hw_weights (const HwControls *controls)
{
  const guint used = choose_controls (controls);
  HwWeights self;

  for (int omitted = -1; omitted < HW_N_REPLICAS; omitted++)
    fit (controls, used, omitted, self.without[1 + omitted]);
  return self;
}

double
hw_weighted_sum (const HwWeights *self, const double *batches, int omitted)
{
  return dot (hw_weights_without (self, omitted), batches);
}

HwReading
hw_batch_ratio (const HwWeights *self, const double *parts, const double *wholes)
{
  const double value = hw_weighted_sum (self, parts, -1) / hw_weighted_sum (self, wholes, -1);
  double squares = 0;

  for (int b = 0; b < HW_N_REPLICAS; b++)
    {
      const double whole = hw_weighted_sum (self, wholes, b),
                   shift = hw_weighted_sum (self, parts, b) / whole - value;

      squares += whole > 0 ? shift * shift : 0;
    }
  return (HwReading){ value, HW_STUDENT_T * sqrt (squares * (HW_N_REPLICAS - 1) / HW_N_REPLICAS),
                      .estimated = TRUE };
}

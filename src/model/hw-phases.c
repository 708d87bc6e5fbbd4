#include "model/hw-phases.h"

#include <math.h>

HwPhases
hw_phases (double cv)
{
  const double v = cv * cv;

  if (cv == 0)
    return (HwPhases){ HW_PHASES_NONE };
  if (cv > 1)
    {
      const double root = sqrt ((v - 1) / (v + 1));
      const double rare = 1 / ((v + 1) * (1 + root)); /* (1 − root) / 2 */

      return (HwPhases){ HW_PHASES_PARALLEL, 2, rare, { 1 + root, 2 * rare } };
    }

  /* Rounding must not make 26 phases of 1/0.2². */
  const double k = ceil (1 / v - 1e-9);
  const double skip =
      k * v < 1 + 1e-12 ? 0 : (k * v - sqrt (MAX (0, k * (1 + v) - k * k * v))) / (1 + v);

  return (HwPhases){ HW_PHASES_SERIES, (int) k, skip, { k - skip, k - skip } };
}

double
hw_phases_reach (const HwPhases *phases, double depth)
{
  if (phases->kind == HW_PHASES_PARALLEL)
    return depth / phases->rates[1];
  return (phases->count - 1 + sqrt (2 * depth * (phases->count - 1)) + depth) / phases->rates[1];
}

double
hw_phases_transform (const HwPhases *phases, double s)
{
  const double first = phases->rates[0] / (phases->rates[0] + s);
  const double other = phases->rates[1] / (phases->rates[1] + s);

  if (phases->kind == HW_PHASES_PARALLEL)
    return (1 - phases->second) * first + phases->second * other;
  return ((1 - phases->second) * first + phases->second) * pow (other, phases->count - 1);
}

double
hw_phases_tail (const HwPhases *phases, double t)
{
  if (phases->kind == HW_PHASES_NONE || t <= 0)
    return t < 1;
  if (phases->kind == HW_PHASES_PARALLEL)
    return (1 - phases->second) * exp (-phases->rates[0] * t)
           + phases->second * exp (-phases->rates[1] * t);

  /* Fewer phases have ended than there are. */
  const double mean = phases->rates[0] * t;
  double tail = 0, logarithm = -mean;

  for (int ended = 0; ended < phases->count; ended++)
    {
      tail += exp (logarithm) * (ended == phases->count - 1 ? 1 - phases->second : 1);
      logarithm += log (mean / (ended + 1));
    }
  return tail;
}

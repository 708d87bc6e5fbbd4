/* Shifts by square-root staffing: a + β·√a servers for an offered load a, which is that of the
 * queue with infinitely many servers. The search also varies the exponent, since bursts need
 * servers in proportion to a, and how far a lies from a shift's mean load towards its peak. */

#include <math.h>

#include "model/hw-control.h"
#include "plan/hw-family.h"

#define RUNGS_PER_BETA 40.0
#define FEWEST_SHIFTS 6 /* that fit into a day, by default */
#define N_STEPS 8       /* of the other axes */

enum
{
  BETA,
  EXPONENT,
  PEAK
};

static int
slices_in_shift (const HwPlanProblem *problem)
{
  const double given = problem->request.settings.shortest_shift * problem->request.unit,
               width = problem->ample.width;

  return (int) CLAMP (given > 0
                          ? ceil (given / width - 1e-9)
                          : floor (MIN (HW_HOUR, problem->days->length / FEWEST_SHIFTS) / width),
                      1, HW_MAX_SLICES);
}

/* Shifts change at whole multiples of their length, unless that would leave a shorter one. */
static int
find_end (const HwProfile *profile, int first, int length)
{
  int closing = first;

  while (closing < profile->count && hw_profile_is_open (profile, closing))
    closing++;

  const int end = (first + 2 * length - 1) / length * length;

  return end + length <= closing ? end : closing;
}

/* β is in units of the deviation at the peak of the day. */
static int
staff (const HwFamily *self, const int *at, int first, int end)
{
  const HwPlanProblem *problem = self->problem;
  const HwSlice sum = hw_profile_sum (&problem->ample, first, end - first);
  const double mean = sum.time > 0 ? sum.busy / sum.time : 0, scale = MAX (1, problem->peak);
  double peak = mean;

  for (const HwSlice *slice = problem->ample.slices + first; slice < problem->ample.slices + end;
       slice++)
    peak = slice->time > problem->ample.width / 2 ? MAX (peak, slice->busy / slice->time) : peak;

  const double load = mean + (peak - mean) * at[PEAK] / N_STEPS;
  const double safety = at[BETA] / RUNGS_PER_BETA * sqrt (scale)
                        * pow (load / scale, (double) at[EXPONENT] / N_STEPS);

  return (int) CLAMP (ceil (load + safety),
                      MAX (1, hw_platform_fewest (&problem->request.settings, HW_PLAN_SHIFTS)),
                      hw_platform_most (&problem->request.settings));
}

/* A shift that opens is asked for in the middle of the closed time, which is not paid. */
static void
build (const HwFamily *self, const int *at, HwModel *model)
{
  const HwPlanProblem *problem = self->problem;
  const HwProfile *profile = &problem->ample;
  const double unit = problem->request.unit,
               origin = profile->period > 0 ? 0 : problem->days->origin;
  HwShift shifts[HW_MAX_SLICES];
  gsize count = 0;

  for (int first = 0, closed = 0; first < profile->count;)
    if (hw_profile_is_open (profile, first))
      {
        const int end = find_end (profile, first, slices_in_shift (problem)),
                  servers = staff (self, at, first, end);
        const double time = (first - closed / 2.0) * profile->width - origin;

        if (count == 0 || servers != shifts[count - 1].servers)
          {
            shifts[count] =
                (HwShift){ count > 0 || profile->period > 0 ? hw_number_round (time / unit, 12) : 0,
                           servers };
            count++;
          }
        first = end;
        closed = 0;
      }
    else
      {
        first++;
        closed++;
      }
  model->policy.schedule = (HwSchedule){ hw_shifts_intern (shifts, count), profile->period / unit,
                                         (problem->days->origin - origin) / unit };
  hw_control_fit_pool (model);
}

void
hw_family_init_shifts (HwFamily *self)
{
  self->build = build;
  self->axes[BETA] = (HwGridAxis){ (int) (-10 * RUNGS_PER_BETA), (int) (500 * RUNGS_PER_BETA),
                                   (int) RUNGS_PER_BETA, 2 };
  self->axes[EXPONENT] = (HwGridAxis){ N_STEPS / 4, N_STEPS, N_STEPS / 2, 2 };
  self->axes[PEAK] = (HwGridAxis){ 0, N_STEPS, N_STEPS / 2, 2 };
}

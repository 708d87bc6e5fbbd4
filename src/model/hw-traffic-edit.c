#include "model/hw-traffic-edit.h"

#include <math.h>

#include "model/hw-fluid.h"

#define APART 1e-9 /* of their time, between two steps */

/* Times are in spells, and factors tell the way from the usual traffic to the peak. */
static const HwTrafficStep surge[] = { { 1, 1 }, { 3, 0 } };
static const HwTrafficStep rush_hour[] = { { 1, 0.3 }, { 2, 0.6 }, { 3, 0.8 },
                                           { 5, 0.6 }, { 6, 0.3 }, { 7, 0 } };
static const HwTrafficStep day[] = { { 0, -0.5 }, { 6, 0 },    { 8, 0.5 }, { 10, 0.2 }, { 12, 0.6 },
                                     { 14, 0.1 }, { 17, 0.4 }, { 19, 0 },  { 22, -0.3 } };

static HwTraffic
scale_steps (const HwTrafficStep *steps, int count, double spell, double peak)
{
  HwTraffic traffic = { .n_steps = count };

  for (int i = 0; i < count; i++)
    {
      const double factor = 1 + steps[i].factor * (steps[i].factor > 0 ? peak - 1 : 1.4);

      traffic.steps[i] = (HwTrafficStep){ hw_number_round (steps[i].time * spell, 6),
                                          hw_number_round (factor, 2) };
    }
  return traffic;
}

HwTraffic
hw_traffic_pattern (HwPattern pattern, const HwModel *model)
{
  const int landmark = hw_fluid_landmark (model);
  const double startup = hw_model_has_startup (model) ? model->pool.startup : 0;
  const double spell =
      MIN (HW_LATEST / 100,
           hw_number_round_up (MAX (MAX (10, landmark) / hw_model_pace (model), startup)));

  /* Half as much again as the top level can serve. */
  const double peak =
      CLAMP (1.5 / hw_model_load (model, hw_model_highest (model)), 1.5, HW_MAX_FACTOR);
  const int backlog = (int) hw_number_round_up (5 * landmark);
  HwTraffic traffic = { 0 };

  if (pattern == HW_PATTERN_BACKLOG)
    traffic.backlog =
        (HwCount){ TRUE, model->pool.capacity > 0 ? MIN (backlog, model->pool.capacity) : backlog };
  else if (pattern == HW_PATTERN_SURGE)
    traffic = scale_steps (surge, G_N_ELEMENTS (surge), spell, peak);
  else if (pattern == HW_PATTERN_RUSH_HOUR)
    traffic = scale_steps (rush_hour, G_N_ELEMENTS (rush_hour), spell, peak);
  else if (pattern == HW_PATTERN_DAY)
    {
      traffic = scale_steps (day, G_N_ELEMENTS (day), spell, peak);
      traffic.period = hw_number_round (24 * spell, 6);
    }
  return traffic;
}

HwRange
hw_traffic_reach (const HwTraffic *traffic, int step)
{
  const double end = traffic->period > 0 ? traffic->period : HW_LATEST;

  return (HwRange){ step > 0 ? MAX (1e-12, traffic->steps[step - 1].time * (1 + APART)) : 0,
                    (step + 1 < traffic->n_steps ? traffic->steps[step + 1].time : end)
                        * (1 - APART) };
}

void
hw_traffic_move_step (HwTraffic *traffic, int step, double time)
{
  const HwRange reach = hw_traffic_reach (traffic, step);

  if (step < traffic->n_steps && time >= reach.least && time <= reach.most)
    traffic->steps[step].time = time;
}

void
hw_traffic_split (HwTraffic *traffic, double time)
{
  const double within = traffic->period > 0 ? fmod (time, traffic->period) : MIN (time, HW_LATEST);
  const HwPiece piece = hw_traffic_piece_at (traffic, within);
  HwTrafficStep *place = traffic->steps + piece.step + 1;

  if (traffic->n_steps == HW_MAX_STEPS || (piece.step >= 0 && within <= piece.from))
    return;
  memmove (place + 1, place, (gsize) (traffic->n_steps++ - piece.step - 1) * sizeof *place);
  *place = (HwTrafficStep){ within, piece.factor };
}

int
hw_traffic_claim_step (HwTraffic *traffic, double time)
{
  if (hw_traffic_piece_at (traffic, time).step < 0)
    hw_traffic_split (traffic, 0);
  return MAX (0, hw_traffic_piece_at (traffic, time).step);
}

void
hw_traffic_remove_step (HwTraffic *traffic, int step)
{
  memmove (traffic->steps + step, traffic->steps + step + 1,
           (gsize) (--traffic->n_steps - step) * sizeof (HwTrafficStep));
}

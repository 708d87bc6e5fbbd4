#include "model/hw-traffic.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-memo.h"

gboolean
hw_traffic_check_period (const HwTraffic *traffic, GError **error)
{
  const double last = traffic->n_steps > 0 ? traffic->steps[traffic->n_steps - 1].time : 0;

  return traffic->period == 0 || last < traffic->period
         || hw_refuse (
             error,
             _ ("the period %.10g must be longer than the time of the traffic’s last step, %.10g"),
             traffic->period, last);
}

char *
hw_traffic_fingerprint (const HwTraffic *traffic)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%d %a", traffic->backlog.is_set ? traffic->backlog.value : -1,
                   traffic->period);
  hw_key_append (text, traffic->steps, (gsize) traffic->n_steps * sizeof (HwTrafficStep));
  return g_string_free (text, FALSE);
}

static gboolean
repeats (const HwTraffic *traffic)
{
  return traffic->period > 0 && traffic->n_steps > 0;
}

static HwPiece
make_piece (const HwTraffic *traffic, double cycle, int step)
{
  const double start = cycle * traffic->period;
  const double end = repeats (traffic) ? (cycle + 1) * traffic->period : INFINITY;

  return (HwPiece){ start + (step >= 0 ? traffic->steps[step].time : 0),
                    step + 1 < traffic->n_steps ? start + traffic->steps[step + 1].time : end,
                    step >= 0 ? traffic->steps[step].factor : 1, cycle, step };
}

HwPiece
hw_traffic_piece_at (const HwTraffic *traffic, double time)
{
  const double cycle = repeats (traffic) ? floor (time / traffic->period) : 0;
  int step = -1;

  while (step + 1 < traffic->n_steps
         && cycle * traffic->period + traffic->steps[step + 1].time <= time)
    step++;
  return make_piece (traffic, cycle, step);
}

HwPiece
hw_traffic_next_piece (const HwTraffic *traffic, HwPiece piece)
{
  return piece.step + 1 < traffic->n_steps ? make_piece (traffic, piece.cycle, piece.step + 1)
                                           : make_piece (traffic, piece.cycle + 1, -1);
}

void
hw_traffic_add_changes (const HwTraffic *traffic, double from, double to, GArray *times)
{
  const guint before = times->len;

  for (HwPiece piece = hw_traffic_piece_at (traffic, from); piece.to < to;
       piece = hw_traffic_next_piece (traffic, piece))
    {
      g_array_append_val (times, piece.to);
      if (times->len > before + HW_MAX_STEPS)
        {
          g_array_set_size (times, before);
          return;
        }
    }
}

double
hw_traffic_lasting_factor (const HwTraffic *traffic)
{
  double sum = 0;

  if (!repeats (traffic))
    return make_piece (traffic, 0, traffic->n_steps - 1).factor;
  for (int step = -1; step < traffic->n_steps; step++)
    {
      const HwPiece piece = make_piece (traffic, 0, step);

      sum += piece.factor * (piece.to - piece.from);
    }
  return sum / traffic->period;
}

gboolean
hw_traffic_may_never_clear (const HwTraffic *traffic, const HwModel *model)
{
  const double servers = hw_model_has_shifts (model)
                             ? hw_schedule_lasting_servers (&model->policy.schedule)
                             : model->pool.servers[hw_model_highest (model)];

  return !hw_model_may_lose (model)
         && hw_traffic_lasting_factor (traffic) * hw_model_load (model, hw_model_highest (model))
                    * model->pool.servers[hw_model_highest (model)]
                >= servers;
}

gboolean
hw_traffic_begins_steady (const HwTraffic *traffic, const HwModel *model)
{
  return !traffic->backlog.is_set
         && (!hw_model_has_shifts (model) || hw_model_may_lose (model)
             || model->workload.lambda
                    < hw_schedule_at (&model->policy.schedule, 0).servers * hw_model_mu (model, 0));
}

double
hw_traffic_pass (const HwTraffic *traffic, HwPiece *piece, double time, double amount)
{
  /* Periods too short to tell apart from the rounding of the time are as good as their mean. */
  for (int n_cycles = 0; n_cycles < 3;)
    {
      if (piece->factor > 0 && time + amount / piece->factor < piece->to)
        return time + amount / piece->factor;
      if (isinf (piece->to))
        return INFINITY;

      amount -= piece->factor * MAX (0, piece->to - time);
      *piece = hw_traffic_next_piece (traffic, *piece);
      if (piece->step < 0)
        {
          const double per_cycle = hw_traffic_lasting_factor (traffic) * traffic->period;

          if (per_cycle == 0)
            return INFINITY;
          *piece = make_piece (traffic, piece->cycle + floor (MAX (0, amount) / per_cycle), -1);
          amount = fmod (MAX (0, amount), per_cycle);
          n_cycles++;
        }
      time = MAX (time, piece->from);
    }
  return time + amount / hw_traffic_lasting_factor (traffic);
}

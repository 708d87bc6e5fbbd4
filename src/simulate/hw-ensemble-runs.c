#include "simulate/hw-ensemble-runs.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "model/hw-fluid.h"

#define FINAL_CUSTOMERS (1 << 23)
#define FEWEST_RUNS (2 * HW_N_REPLICAS)
#define MOST_RUNS 10000
#define MOST_CUSTOMERS 2.5e6 /* in one run */
#define MOST_PRESENT 1e6
#define MOST_SNAPSHOTS 4e6 /* of one run at one instant */
#define WARM_UP 10         /* spacings */

/* A burst counts as one, too. */
static double
count_customers (const HwModel *model, const HwTraffic *traffic, double until)
{
  const double bursts =
      hw_model_has_bursts (model) ? model->workload.burst_share / hw_model_burst_time (model) : 0;
  HwPiece piece = hw_traffic_piece_at (traffic, 0);
  double sum = 0;

  for (; piece.to < until && piece.cycle == 0; piece = hw_traffic_next_piece (traffic, piece))
    sum += piece.factor * (piece.to - piece.from);
  sum +=
      (piece.cycle > 0 ? hw_traffic_lasting_factor (traffic) : piece.factor) * (until - piece.from);
  return traffic->backlog.value + model->workload.lambda * sum + (bursts > 0 ? bursts * until : 0);
}

gboolean
hw_ensemble_plan (HwEnsemble *self, const HwModel *model, const HwTransientRequest *request,
                  GError **error)
{
  const HwTraffic *traffic = request->traffic;
  const double last = request->times[request->n_times - 1];
  const double settled = MIN (last, hw_fluid_settled (model, traffic));
  const double until = MIN (last, 2 * settled);
  const double spacing = hw_fluid_horizon (model, &(HwTraffic){ 0 });
  const double draining =
      request->with_clearing && traffic->backlog.is_set ? hw_fluid_horizon (model, traffic) : 0;
  const double customers = count_customers (model, traffic, MAX (until, draining))
                           + (traffic->backlog.is_set ? 0 : 6 * spacing * model->workload.lambda);
  const double budget = request->customers > 0 ? (double) request->customers : FINAL_CUSTOMERS;
  const double wanted =
      MIN (budget / (customers + 200), MIN (MOST_RUNS, MOST_SNAPSHOTS / (double) request->n_times));

  *self = (HwEnsemble){ model,
                        request,
                        MAX (FEWEST_RUNS, (int) wanted / HW_N_REPLICAS * HW_N_REPLICAS),
                        customers,
                        spacing,
                        settled,
                        until < last ? settled / (last - settled) : 1 };
  if (customers > MOST_CUSTOMERS || hw_fluid_follow (model, traffic, until).most > MOST_PRESENT)
    return hw_give_up (error,
                       _ ("This would take runs of more than 2.5 million customers, or with a "
                          "million present, which is the limit. Follow it for a shorter time, or "
                          "with less of a backlog or an overload."));
  return TRUE;
}

typedef struct
{
  const HwEnsemble *ensemble;
  HwEnsembleFunc func;
  gpointer data;
} Batches;

static gboolean
ignore (gpointer data, const HwEvent *event)
{
  return TRUE;
}

/* Arrivals like clockwork must not meet every run at the same point of their gap. Multiples of the
 * golden ratio spread evenly over it. */
static double
offset_of (const HwModel *model, int index)
{
  return hw_model_has_arrivals (model) && model->workload.arrival_cv < 1
             ? fmod (0.6180339887498949 * (index + 1), 1) / model->workload.lambda
             : 0;
}

/* A run's time 0 has a look, which must not come early. */
static double
at_look (const HwModel *model, double time)
{
  const double period = hw_model_has (model, HW_PARAMETER_KEDA_POLL)
                            ? hw_model_get (model, HW_PARAMETER_KEDA_POLL, 0)
                        : hw_model_has (model, HW_PARAMETER_POLL) ? model->policy.poll
                                                                  : 0;

  return period > 0 ? period * ceil (time / period) * (1 - 1e-13) : time;
}

static gboolean
run_batch (gsize batch, gpointer data, HwJob *job, GError **error)
{
  const Batches *batches = data;
  const HwEnsemble *self = batches->ensemble;
  const int size = self->n_runs / HW_N_REPLICAS;
  g_autoptr (HwSimulator) trunk =
      hw_simulator_new_undisturbed (self->model, (guint32) (G_MAXINT - batch));
  g_autoptr (HwSimulator) branch = hw_simulator_new (self->model, 0);

  for (int i = 0; i < size; i++)
    {
      const int index = (int) batch * size + i;
      const double start =
          at_look (self->model, (WARM_UP + i) * self->spacing + offset_of (self->model, index));

      if (hw_traffic_begins_steady (self->request->traffic, self->model))
        {
          if (!hw_simulator_run (trunk, nextafter (start, INFINITY), &(HwObserver){ ignore }, job,
                                 error))
            return FALSE;
          hw_simulator_wait_until (trunk, start);
        }
      hw_simulator_branch (branch, trunk, (guint32) index);
      if (!batches->func (batches->data, index, branch, job, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
hw_ensemble_run (const HwEnsemble *self, HwEnsembleFunc func, gpointer data, HwJob *job,
                 GError **error)
{
  return hw_job_for_each (job, HW_N_REPLICAS, run_batch, &(Batches){ self, func, data }, error);
}

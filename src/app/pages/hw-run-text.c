#include "app/pages/hw-run-text.h"
#include "base/hw-text.h"

#include <glib/gi18n.h>
#include <math.h>

/* Where there is no exact answer to set beside the run. */
static char *
word_estimates (const HwObservation *observation, const HwSolution *solution, const char *unit)
{
  const HwEstimate mean = observation->mean_sojourn;
  const gboolean is_trusted = !observation->too_short && observation->unseen_level < 0;
  g_autofree char *seen = hw_reading_rounded (
      (HwReading){ mean.estimate, is_trusted ? mean.high - mean.estimate : NAN, 0, TRUE });
  g_autofree char *longer = hw_measure_text (HW_MEASURE_SOJOURN_MEAN, solution, NULL, unit);

  return g_strdup_printf (_ ("Served: %'.0f. Mean sojourn %s; in a long run %s."),
                          observation->sojourns.total, seen, longer);
}

static char *
word_exact (const HwObservation *observation, const HwSolution *solution, const char *unit)
{
  const HwEstimate mean = observation->mean_sojourn;
  g_autofree char *exact = hw_number_with_unit (
      hw_measure_value (HW_MEASURE_SOJOURN_MEAN, solution, NULL), HW_UNIT_TIME, unit);
  g_autofree char *estimate = hw_number_rounded (mean.estimate);
  g_autofree char *margin = hw_number_short (mean.high - mean.estimate, 2);

  if (isnan (mean.estimate))
    return g_strdup_printf (_ ("Nobody has been served yet. The exact mean sojourn is %s."), exact);
  if (observation->too_short)
    return g_strdup_printf (_ ("Served: %'.0f. Mean sojourn %s (too few to trust), exact %s."),
                            observation->sojourns.total, estimate, exact);
  if (observation->unseen_level >= 0)
    /* Translators: the last %s is a level, such as "High rate". */
    return g_strdup_printf (
        _ ("Served: %'.0f. Mean sojourn %s, exact %s. Too few stays to trust: %s."),
        observation->sojourns.total, estimate, exact,
        hw_level_name (&observation->model, observation->unseen_level));
  return g_strdup_printf (_ ("Served: %'.0f. Mean sojourn %s ± %s, exact %s."),
                          observation->sojourns.total, estimate, margin, exact);
}

/* The steady state is then nothing to compare with. */
static char *
word_disturbed (const HwObservation *observation, const HwScenario *scenario)
{
  g_autofree char *time =
      hw_number_with_unit (observation->state.time, HW_UNIT_TIME, scenario->time_unit);
  g_autofree char *factor =
      hw_number_short (hw_traffic_piece_at (&scenario->traffic, observation->state.time).factor, 4);

  return g_strdup_printf (_ ("Time: %s. Traffic: ×%s. Present: %d. Served: %'.0f."), time, factor,
                          observation->state.n, observation->sojourns.total);
}

char *
hw_run_tell_story (const HwObservation *observation, const char *time_unit)
{
  const HwTag *tag = &observation->tag;
  g_autofree char *alone = hw_number_with_unit (tag->alone, HW_UNIT_TIME, time_unit);
  g_autofree char *sojourn = hw_number_with_unit (tag->sojourn, HW_UNIT_TIME, time_unit);

  switch (tag->state)
    {
    case HW_TAG_NEXT:
      return g_strdup (_ ("The next customer to arrive will be followed."));
    case HW_TAG_PRESENT:
      if (tag->would_give_up)
        return g_strdup_printf (_ ("The marked customer is number %d in line, with %d behind. If "
                                   "nobody had come after them, they would never be served."),
                                tag->position, observation->state.n - tag->position);
      return g_strdup_printf (
          _ ("The marked customer is number %d in line, with %d behind. If nobody had come "
             "after them, they would stay for %s."),
          tag->position, observation->state.n - tag->position, alone);
    case HW_TAG_GONE:
      if (tag->gave_up)
        return g_strdup_printf (_ ("The marked customer gave up after %s."), sojourn);
      if (tag->would_give_up)
        return g_strdup_printf (
            _ ("The marked customer stayed for %s, and was served only because others came later."),
            sojourn);
      if (fabs (tag->sojourn - tag->alone) < 1e-6 * tag->alone)
        return g_strdup_printf (
            _ ("The marked customer stayed for %s. Later arrivals made no difference this "
               "time; try a burst."),
            sojourn);
      return g_strdup_printf (
          _ ("The marked customer stayed for %s instead of %s: those who came later changed "
             "the server’s speed."),
          sojourn, alone);
    default:
      return NULL;
    }
}

char *
hw_run_describe (const HwObservation *observation, const HwSolution *solution,
                 const HwScenario *scenario)
{
  if (solution == NULL || observation->is_disturbed || !hw_model_has_arrivals (&observation->model))
    return word_disturbed (observation, scenario);
  return (hw_solution_is_estimate (solution) ? word_estimates : word_exact) (observation, solution,
                                                                             scenario->time_unit);
}

typedef struct
{
  const char *name;
  gboolean matters;
  double seen;
  HwMeasure measure;
  double scale; /* makes a count of the measure; −1 if it is none */
} Counter;

static char *
expect (const Counter *counter, const HwSolution *solution)
{
  if (solution == NULL)
    return g_strdup ("?");

  HwReading reading = hw_measure_read (counter->measure, solution, NULL);

  if (counter->scale < 0)
    return hw_reading_briefly (reading, 3, hw_measure_unit (counter->measure), "");
  reading = (HwReading){ reading.value * counter->scale, reading.error * counter->scale, 0,
                         reading.estimated };
  return reading.estimated ? hw_reading_text (reading, 3)
                           : hw_number_fixed (reading.value, reading.value < 1000);
}

/* Takes @text. */
static void
add_cell (HwTable *table, char *text)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  hw_table_add_text (table, markup);
  g_free (text);
}

HwTable *
hw_run_count (const HwObservation *observation, const HwSolution *solution, const char *time_unit)
{
  const HwModel *model = &observation->model;
  const HwAccumulator *sums = &observation->sums;
  const double time = observation->state.time - observation->since,
               arrivals = model->workload.lambda * time;
  const Counter counters[] = {
    { _ ("Switches up"), !model->policy.is_fixed, sums->switches, HW_MEASURE_SWITCH_RATE, time },
    { _ ("Turned away"), model->pool.capacity > 0, sums->losses, HW_MEASURE_P_LOSS, arrivals },
    { _ ("Gave up"), hw_model_has_patience (model), sums->abandonments, HW_MEASURE_P_ABANDON,
      arrivals },
    { _ ("Utilization"), TRUE, sums->area_busy / (sums->area_ready + sums->area_draining),
      HW_MEASURE_UTILIZATION, -1 },
    { _ ("Mean number"), TRUE, sums->area_n / time, HW_MEASURE_MEAN_N, -1 },
  };
  const Counter *const end = counters + G_N_ELEMENTS (counters);
  HwTable *table = hw_table_new ("", _ ("Clock"), _ ("Arrivals"), NULL);

  for (const Counter *counter = counters; counter < end; counter++)
    if (counter->matters)
      hw_table_add_column (table, counter->name);

  add_cell (table, g_strdup (_ ("This run")));
  add_cell (table, hw_number_with_unit (time, HW_UNIT_TIME, time_unit));
  add_cell (table, hw_number_fixed (sums->arrivals, 0));
  for (const Counter *counter = counters; counter < end; counter++)
    if (counter->matters)
      add_cell (table,
                counter->scale >= 0
                    ? hw_number_fixed (counter->seen, 0)
                    : hw_reading_briefly (
                        (HwReading){ counter->seen, 0, counter->measure == HW_MEASURE_UTILIZATION },
                        3, hw_measure_unit (counter->measure), ""));

  /* The steady state says nothing about a backlog or a surge. */
  if (observation->is_disturbed || !hw_model_check_steady (model, NULL))
    return table;
  add_cell (table,
            g_strdup (solution != NULL && hw_solution_is_estimate (solution) ? _ ("A long run")
                                                                             : _ ("Exact mean")));
  add_cell (table, g_strdup (""));
  add_cell (table, hw_number_fixed (arrivals, arrivals < 1000));
  for (const Counter *counter = counters; counter < end; counter++)
    if (counter->matters)
      add_cell (table, expect (counter, solution));
  return table;
}

static const char *
word_consequence (const HwEvent *event)
{
  if (event->requested > event->requested_before)
    return event->level > event->level_before
               ? _ ("That is more than u, so the service speeds up.")
               : _ ("That is more than u, so a start-up is asked for.");
  if (event->requested < event->requested_before)
    return event->level < event->level_before
               ? _ ("That is fewer than l, so the service slows down.")
               : _ ("That is fewer than l, so the start-up is called off.");
  return NULL;
}

/* Under a controller that is not the paper's. NULL if the event has changed nothing. The caller
 * frees it. */
static char *
word_decision (const HwObservation *observation)
{
  const HwEvent *event = &observation->event;
  const int asked = event->servers.asked,
            n_drained = event->servers.draining - event->servers_before.draining;
  GString *text = g_string_new (NULL);

  if (asked != event->servers_before.asked)
    hw_text_say (text, _ ("Servers asked for: %d, in place of %d."), asked,
                 event->servers_before.asked);
  else if (event->requested != event->requested_before)
    hw_text_say (text, _ ("Asked for now: %s."),
                 hw_level_name (&observation->model, event->requested));
  else if (event->kind == HW_EVENT_LOOK)
    hw_text_say (text, "%s",
                 observation->state.held_until > observation->state.time
                     ? _ ("Fewer servers would do, but the cool-down has not run out.")
                     : _ ("Nothing changes."));
  if (n_drained > 0)
    hw_text_say (text, _ ("Dismissed, but finishing their customers: %d."), n_drained);
  return g_string_free (text, text->len == 0);
}

char *
hw_run_caption (const HwObservation *observation)
{
  const HwEvent *event = &observation->event;
  const HwModel *model = &observation->model;
  g_autofree char *decision = word_decision (observation);

  if (event->kind == HW_EVENT_LOOK)
    return g_strjoin (
        " ", hw_model_has_shifts (model) ? _ ("A shift begins.") : _ ("The controller looks."),
        decision, NULL);
  if (event->kind == HW_EVENT_STARTED
      && (hw_model_counts_servers (model) || hw_model_has (model, HW_PARAMETER_STARTUP_EACH)))
    return g_strdup_printf (_ ("A start-up has ended. Servers ready: %d."), event->servers.ready);
  if (event->kind == HW_EVENT_LOSS)
    return g_strdup (_ ("A customer finds the room full, and is turned away."));
  if (event->kind == HW_EVENT_BURST)
    return g_strdup (event->in_burst ? _ ("A burst begins, so customers come faster.")
                                     : _ ("The burst is over."));
  if (event->kind == HW_EVENT_STARTED)
    return g_strdup (_ ("The start-up has ended, so the service speeds up."));

  g_autofree char *move = g_strdup_printf (
      event->kind == HW_EVENT_ARRIVAL       ? _ ("A customer arrives, and N rises to %d.")
      : event->kind == HW_EVENT_ABANDONMENT ? _ ("A customer gives up, and N falls to %d.")
                                            : _ ("A customer has been served, and N falls to %d."),
      observation->state.n);

  return g_strjoin (" ", move,
                    hw_averages_count_servers (model) ? decision : word_consequence (event), NULL);
}

#include "study/hw-sweep-curves.h"

#include <math.h>

#include "scenario/hw-scenario-file.h"
#include "study/hw-sweep-table.h"

#define BISECTIONS 24
#define NEARLY_FULL 0.999   /* a load */
#define NEAREST_LOAD 0.9975 /* on the way to an asymptote */

static gboolean
is_threshold (const HwField *field)
{
  return field != NULL && (g_str_equal (field->key, "upper") || g_str_equal (field->key, "lower"));
}

HwScenario *
hw_sweep_curves_base (const HwSweepCurves *self, const HwScenario *scenario, int pin)
{
  HwScenario *base = hw_scenario_copy (scenario);
  HwModel controlled;

  if (pin >= 0)
    hw_scenario_set_model (base, &scenario->pins[pin].model);

  const HwSearch search = hw_scenario_search (base, FALSE);

  /* A pin at a fixed level stays so, as a line to compare with. */
  if (pin < 0 && (is_threshold (self->x.field) || is_threshold (self->family.field))
      && hw_search_controlled (&search, &controlled, NULL))
    base->model = controlled;
  return base;
}

/* Only what a curve depends on, so that it is quick to build, and is known again. */
static HwScenario *
strip (const HwScenario *scenario)
{
  HwScenario *bare = hw_scenario_new ();

  bare->model = scenario->model;
  bare->costs = scenario->costs;
  bare->promise = scenario->promise;
  g_free (bare->time_unit);
  bare->time_unit = g_strdup (scenario->time_unit);
  bare->traffic.period = scenario->traffic.period;
  return bare;
}

/* A text that is the same for all scenarios with the same curve. */
static char *
identify (const HwScenario *scenario, const HwVariation *variations, gsize count)
{
  g_autoptr (HwScenario) copy = hw_scenario_copy (scenario);
  g_autoptr (GString) names =
      g_string_new (scenario->model.pool.identical_servers ? "alike\n" : "");

  for (gsize i = 0; i < count; i++)
    if (variations[i].field == &hw_load_field)
      g_string_append_printf (names, "load %a\n", i > 0 ? variations[i].listed[0] : 0);
    else
      hw_field_set_number (variations[i].field, copy, i > 0 ? variations[i].listed[0] : 1);

  g_autofree char *text = hw_scenario_file_format (copy);

  return g_strconcat (names->str, text, NULL);
}

static HwSweepResult *
solve (HwSweep sweep, const char *identity, HwJob *job, GError **error)
{
  const HwVariation *x = sweep.variations;
  g_autoptr (GString) key = g_string_new (NULL);

  g_string_printf (key, "sweep %s %u %a %a %zu", x->field->key, x->spacing, x->from, x->step,
                   x->count);
  for (gsize i = 0; i < x->count && x->spacing == HW_SPACING_LISTED; i++)
    g_string_append_printf (key, " %a", x->listed[i]);
  for (gsize i = 0; i < sweep.n_measures; i++)
    g_string_append_printf (key, " %s", hw_measure_key (sweep.measures[i]));
  sweep.key = g_string_append (key, identity)->str;
  return hw_sweep_solve (&sweep, job, error);
}

/* Asymptotes. */

/* NaN if that is not valid. */
static double
load_at (const HwSweep *sweep, double x)
{
  const double values[] = { x, sweep->n_variations > 1 ? sweep->variations[1].listed[0] : 0 };
  g_autoptr (HwScenario) scenario = hw_sweep_build (sweep, values, NULL);

  return scenario != NULL ? hw_model_load (&scenario->model, hw_model_highest (&scenario->model))
                          : NAN;
}

/* Between a @valid x and an @invalid one. Near there, the load goes as x or as 1/x. */
static double
locate_asymptote (const HwSweep *sweep, double valid, double invalid)
{
  const gboolean is_whole = (sweep->variations->field->range.flags & HW_NUMBER_WHOLE) != 0,
                 rises = invalid > valid;

  for (int i = 0; i < BISECTIONS && (!is_whole || fabs (invalid - valid) > 1); i++)
    {
      const double middle = is_whole ? round ((valid + invalid) / 2) : (valid + invalid) / 2;

      *(isnan (load_at (sweep, middle)) ? &invalid : &valid) = middle;
    }

  const double load = load_at (sweep, valid),
               x = hw_number_round (rises ? valid / load : valid * load, 6);
  const gboolean counts_servers = strstr (sweep->variations->field->key, "servers") != NULL;

  return (is_whole ? counts_servers && !rises && x >= NEARLY_FULL * invalid && invalid > 0
                   : load > NEARLY_FULL)
             ? x
             : NAN;
}

/* Sets @nearest to the last point before it. */
static double
find_asymptote (const HwSweep *sweep, const HwSweepResult *result, gsize *nearest)
{
  for (gsize i = 0, known = G_MAXSIZE; i < result->count; i++)
    {
      if (result->points[i].state == HW_POINT_PENDING)
        continue;

      const gboolean is_invalid = result->points[i].state == HW_POINT_INVALID;

      *nearest = is_invalid ? known : i;
      if (known != G_MAXSIZE && is_invalid != (result->points[known].state == HW_POINT_INVALID)
          && result->points[*nearest].load > 0)
        {
          const double x = locate_asymptote (sweep, hw_sweep_value (sweep, *nearest, 0),
                                             hw_sweep_value (sweep, is_invalid ? i : known, 0));

          if (!isnan (x))
            return x;
        }
      known = i;
    }
  return NAN;
}

/* Each point halves the distance to it. A simulation would not settle there. */
static void
plan_approach (HwSweepCurve *curve, const HwSweep *sweep, gsize nearest)
{
  const HwSweepPoint *point = &curve->result->points[nearest];
  double distance = curve->asymptote - hw_sweep_value (sweep, nearest, 0);

  curve->approach = (HwVariation){ sweep->variations->field, .spacing = HW_SPACING_LISTED };
  for (gsize i = 0; i < sweep->n_measures; i++)
    if (point->readings[i].estimated || (curve->approach.field->range.flags & HW_NUMBER_WHOLE))
      return;
  while (curve->approach.count < HW_N_APPROACHING
         && fabs (distance / 2 / curve->asymptote) > 0.999 * (1 - NEAREST_LOAD))
    curve->approach.listed[curve->approach.count++] = curve->asymptote - (distance /= 2);
}

/* Curves. */

static gboolean
add_marks (HwSweepCurve *curve, const HwSweep *sweep, gboolean has_promise, const char *identity,
           HwJob *job, GError **error)
{
  static const HwMeasure share = HW_MEASURE_PROMISE_ACHIEVED;
  HwSweep other = *sweep;
  gsize nearest = 0;

  curve->asymptote = find_asymptote (sweep, curve->result, &nearest);
  if (!isnan (curve->asymptote) && hw_sweep_count (curve->result, HW_POINT_PENDING) == 0)
    plan_approach (curve, sweep, nearest);

  const HwVariation variations[] = { curve->approach, sweep->variations[sweep->n_variations - 1] };

  other.variations = variations;
  if (curve->approach.count > 0
      && (curve->approaching = solve (other, identity, job, error)) == NULL)
    return FALSE;
  other = *sweep;
  other.measures = &share;
  other.n_measures = 1;
  return !has_promise || (curve->promise = solve (other, identity, job, error)) != NULL;
}

typedef struct
{
  HwSweepCurves *curves;
  const HwScenario *scenario;
  HwEffort *effort;
  GPtrArray *identities;
  GError *why_invalid; /* of the first curve that has no valid point */
} Solver;

static gboolean
add_curve (Solver *solver, int pin, double value, HwJob *job, GError **error)
{
  HwSweepCurves *self = solver->curves;
  const HwVariation variations[] = { self->x, hw_variation_at (self->family.field, value) };
  const gsize n_variations = isnan (value) ? 1 : 2;
  g_autoptr (HwScenario) base = hw_sweep_curves_base (self, solver->scenario, pin),
                         bare = strip (base);
  g_autoptr (HwAssignments) assignments = hw_sweep_assign (bare, variations, n_variations);
  const HwSweep sweep = { assignments,    variations,       n_variations,
                          self->measures, self->n_measures, solver->effort };
  char *identity = identify (bare, variations, n_variations);
  const gboolean repeats =
      pin >= 0
      && g_ptr_array_find_with_equal_func (solver->identities, identity, g_str_equal, NULL);

  g_ptr_array_add (solver->identities, identity);
  if (repeats)
    return TRUE;

  HwSweepCurve *curve = &self->curves[self->count++];

  *curve = (HwSweepCurve){ pin, value, solve (sweep, identity, job, error), .asymptote = NAN };
  if (curve->result == NULL)
    return FALSE;
  if (hw_sweep_count (curve->result, HW_POINT_INVALID) == curve->result->count
      && solver->why_invalid == NULL)
    hw_sweep_refuse (&sweep, &solver->why_invalid);
  return !self->with_marks
         || add_marks (curve, &sweep, bare->promise.share > 0, identity, job, error);
}

gboolean
hw_sweep_curves_solve (HwSweepCurves *self, const HwScenario *scenario, HwEffort *effort,
                       HwJob *job, GError **error)
{
  g_autoptr (GPtrArray) identities = g_ptr_array_new_with_free_func (g_free);
  Solver solver = { self, scenario, effort, identities };
  gboolean goes_on = TRUE;

  for (gsize i = 0; i < MAX (1, self->family.count) && goes_on; i++)
    goes_on = add_curve (&solver, -1,
                         self->family.count > 0 ? hw_variation_value (&self->family, i) : NAN, job,
                         error);
  for (int pin = 0; pin < scenario->n_pins && goes_on; pin++)
    goes_on = add_curve (&solver, pin, NAN, job, error);

  g_autoptr (GError) why_invalid = solver.why_invalid;

  for (int i = 0; i < self->count && goes_on; i++)
    if (hw_sweep_count (self->curves[i].result, HW_POINT_INVALID) < self->x.count)
      return TRUE;
  if (goes_on)
    g_propagate_error (error, g_steal_pointer (&why_invalid));
  return FALSE;
}

void
hw_sweep_curves_clear (HwSweepCurves *self)
{
  for (HwSweepCurve *curve = self->curves; curve < self->curves + self->count; curve++)
    {
      g_clear_pointer (&curve->result, hw_sweep_result_unref);
      g_clear_pointer (&curve->promise, hw_sweep_result_unref);
      g_clear_pointer (&curve->approaching, hw_sweep_result_unref);
    }
}

gboolean
hw_sweep_curves_have_asymptote (const HwSweepCurves *self)
{
  for (int i = 0; i < self->count; i++)
    if (!isnan (self->curves[i].asymptote))
      return TRUE;
  return FALSE;
}

HwTable *
hw_sweep_curves_tabulate (const HwSweepCurves *self, const HwScenario *scenario)
{
  const gsize n_own = MAX (1, self->family.count);
  const HwVariation variations[] = { self->x, self->family };
  g_autofree HwSweepPoint *own = g_new (HwSweepPoint, self->x.count * n_own);
  HwSweepColumns groups[1 + HW_MAX_PINS] = { { NULL, own, 1 } };
  gsize n_groups = 1;

  for (gsize i = 0; i < self->x.count * n_own; i++)
    own[i] = self->curves[i % n_own].result->points[i / n_own];
  for (const HwSweepCurve *curve = self->curves + n_own; curve < self->curves + self->count;
       curve++)
    groups[n_groups++] =
        (HwSweepColumns){ scenario->pins[curve->pin].name, curve->result->points, n_own };
  return hw_sweep_tabulate (&(HwSweep){ NULL, variations, self->family.count > 0 ? 2 : 1,
                                        self->measures, self->n_measures },
                            groups, n_groups);
}

HwScenario *
hw_sweep_curves_move (const HwSweepCurves *self, const HwScenario *scenario, int pin)
{
  const HwVariation variations[] = { self->x, self->family };
  const double values[] = { self->x.listed[0], self->family.listed[0] };
  const gsize count = self->family.count > 0 ? 2 : 1;
  g_autoptr (HwScenario) base = hw_sweep_curves_base (self, scenario, pin);
  g_autoptr (HwAssignments) assignments = hw_sweep_assign (base, variations, count);

  return hw_sweep_build (&(HwSweep){ assignments, variations, count }, values, NULL);
}

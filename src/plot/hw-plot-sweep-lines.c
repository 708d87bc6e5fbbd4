#include "plot/hw-plot-sweep-lines.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "scenario/hw-pin-name.h"

#define CORE_LOAD 0.9001 /* up to which the y axis follows a curve */
#define FEW_POINTS 12    /* so few are marked, even if they are not whole numbers */
#define NOTABLY_LOWER 1e-6

static gboolean
is_single (const HwSweepLines *self)
{
  return self->curves->count == 1 && self->curves->family.field == NULL;
}

/* Markup, or NULL. */
static char *
name_curve (const HwSweepLines *self, const HwSweepCurve *curve)
{
  const HwField *field = self->curves->family.field;

  if (curve->pin >= 0)
    return hw_pin_markup (self->plotter->scenario, curve->pin);
  if (field == NULL)
    return is_single (self) ? NULL : g_markup_escape_text (_ ("Current"), -1);

  g_autofree char *name = field->symbol != NULL ? hw_markup_italicise (field->symbol)
                                                : g_markup_escape_text (_ (field->label), -1);
  g_autofree char *number = hw_number_short (curve->value, 10);

  return g_strdup_printf ("%s = %s", name, number);
}

static int
compare_samples (gconstpointer a, gconstpointer b)
{
  return hw_number_compare (&((const HwSample *) a)->x, &((const HwSample *) b)->x);
}

static gboolean
breaks_promise (const HwSweepLines *self, const HwSweepCurve *curve, gsize index)
{
  const HwSweepPoint *point = curve->promise != NULL ? &curve->promise->points[index] : NULL;

  return point != NULL && point->state >= HW_POINT_SOLVED
         && point->readings->value < self->plotter->scenario->promise.share;
}

/* A run that was too short has no interval, and may be far off. It is a dot, and breaks the line.
 */
static void
add_samples (HwSweepLines *self, const HwSweepCurve *curve, int index, HwSeries *line)
{
  const HwUnit unit = hw_measure_unit (self->curves->measures[index]);
  HwSeries *doubtful = NULL;

  for (gsize i = 0; i < curve->result->count; i++)
    {
      const HwSweepPoint *point = &curve->result->points[i];
      const double x = hw_variation_value (&self->curves->x, i);
      const HwReading reading = hw_reading_in_unit (point->readings[index], unit);

      if (point->state == HW_POINT_PENDING || (self->figure->x.log && x <= 0))
        continue;

      HwSample *sample = hw_series_add (
          line, x,
          point->state == HW_POINT_SOLVED && isfinite (reading.value) ? reading.value : NAN);

      sample->error = reading.error;
      sample->is_struck = !isnan (sample->y) && breaks_promise (self, curve, i);
      self->has_broken |= sample->is_struck;
      line->estimated |= point->state == HW_POINT_SOLVED && reading.estimated;
      if (point->load <= CORE_LOAD || isnan (curve->asymptote))
        self->top = fmax (self->top, sample->y);
      if (point->state != HW_POINT_TOO_SHORT)
        continue;
      if (doubtful == NULL)
        doubtful = hw_figure_add_series (
            self->figure, HW_SHAPE_DOTS, is_single (self) ? HW_INK_CATEGORY + 1 : line->ink, 0,
            self->has_doubtful ? NULL : hw_plot_estimate_label (NULL, TRUE));
      self->has_doubtful = TRUE;
      hw_series_add (doubtful, x, reading.value);
    }
}

/* They break the promise if the last point before them does. */
static void
add_approach (const HwSweepLines *self, const HwSweepCurve *curve, int index, HwSeries *line)
{
  gboolean is_struck = FALSE;
  double least = INFINITY;

  for (guint i = 0; i < line->samples->len; i++)
    if (!isnan (hw_series_sample (line, i)->y)
        && fabs (hw_series_sample (line, i)->x - curve->asymptote) < least)
      {
        least = fabs (hw_series_sample (line, i)->x - curve->asymptote);
        is_struck = hw_series_sample (line, i)->is_struck;
      }
  for (gsize i = 0; curve->approaching != NULL && i < curve->approaching->count; i++)
    if (curve->approaching->points[i].state == HW_POINT_SOLVED)
      hw_series_add (line, curve->approach.listed[i],
                     hw_plot_shown (self->curves->measures[index],
                                    curve->approaching->points[i].readings[index].value))
          ->is_struck = is_struck;
}

/* Only one that lies between higher points, and for estimates clearly so. */
static const HwSample *
find_minimum (const HwSeries *line)
{
  const HwSample *least = NULL, *first = NULL, *last = NULL;

  for (guint i = 0; i < line->samples->len; i++)
    if (!isnan (hw_series_sample (line, i)->y))
      {
        last = hw_series_sample (line, i);
        first = first != NULL ? first : last;
        least = least == NULL || last->y < least->y ? last : least;
      }
  if (least == NULL)
    return NULL;

  const double most = least->y + fmax (0, least->error) + NOTABLY_LOWER * fabs (least->y) + HW_TINY;

  return first->y - fmax (0, first->error) > most && last->y - fmax (0, last->error) > most ? least
                                                                                            : NULL;
}

static void
mark_minimum (HwSweepLines *self, const HwSweepCurve *curve, const HwSeries *line)
{
  const HwSample *least = find_minimum (line);

  if (least == NULL || self->plotter->no_markers || self->plotter->hides_results
      || hw_sweep_count (curve->result, HW_POINT_PENDING) > 0)
    return;
  hw_series_add (hw_figure_add_series (self->figure, HW_SHAPE_STAR, line->ink, 0, NULL), least->x,
                 least->y);
  self->has_minimum = TRUE;
  self->has_estimated_minimum |= line->estimated;
}

/* Curves differ by colour, and measures by dashes, unless there are only measures. Each also has a
 * dash or a marker of its own, so that colour is never alone. */
static HwSeries *
add_line (HwSweepLines *self, int number, int index, gboolean has_company)
{
  const HwSweepCurves *curves = self->curves;
  const HwSweepCurve *curve = &curves->curves[number];
  const gboolean by_measure = is_single (self) && has_company;
  const int rank = by_measure ? index : number;
  const HwInk ink =
      curve->pin >= 0 ? (curves->family.field != NULL ? HW_INK_TEXT : HW_INK_COMPANION + curve->pin)
      : by_measure || curves->family.field != NULL ? HW_INK_CATEGORY + rank
                                                   : HW_INK_MAIN;
  const gboolean is_discrete =
      self->figure->x.whole || (curves->x.count <= FEW_POINTS && isnan (curve->asymptote));
  const int pattern = has_company && !by_measure ? self->n_added
                      : curve->pin >= 0          ? 1 + curve->pin
                      : is_discrete              ? 0
                                                 : rank;
  HwSeries *line = hw_figure_add_series (self->figure, HW_SHAPE_LINE, ink, pattern, NULL);

  line->readable = TRUE;
  line->is_discrete = is_discrete;
  line->is_unbounded = !isnan (curve->asymptote);
  line->symbol = is_discrete || (has_company && !by_measure) ? 1 + rank : 0;
  line->index = curve->pin;
  line->key = curve->value;
  return line;
}

static char *
label_line (const HwSweepLines *self, const HwSweepCurve *curve, const char *measure,
            gboolean is_estimate)
{
  g_autofree char *own = name_curve (self, curve),
                  *escaped = measure != NULL ? hw_markup_symbols (measure) : NULL;

  if (own == NULL && escaped == NULL)
    return is_estimate          ? hw_plot_estimate_label (NULL, FALSE)
           : self->has_doubtful ? g_markup_escape_text (_ ("Exact"), -1)
                                : NULL;
  return escaped != NULL ? g_strjoin (", ", escaped, own, NULL) : g_steal_pointer (&own);
}

void
hw_sweep_lines_add (HwSweepLines *self, int index, const char *name)
{
  for (int i = 0; i < self->curves->count; i++)
    {
      const HwSweepCurve *curve = &self->curves->curves[i];
      HwSeries *line = add_line (self, i, index, name != NULL);

      add_samples (self, curve, index, line);
      add_approach (self, curve, index, line);
      g_array_sort (line->samples, compare_samples);
      line->label = label_line (self, curve, name, line->estimated);
      self->has_bands |= line->estimated && (name != NULL || !is_single (self));
      mark_minimum (self, curve, line);
    }
  self->n_added++;
}

static void
mark_asymptotes (const HwSweepLines *self)
{
  const HwSweepCurves *curves = self->curves;

  for (int i = 0; i < curves->count; i++)
    {
      const double x = curves->curves[i].asymptote;
      gboolean is_new = !isnan (x);

      for (int k = 0; k < i; k++)
        is_new &= curves->curves[k].asymptote != x;
      if (!is_new)
        continue;

      g_autofree char *where = hw_axis_describe (&self->figure->x, x, 4),
                      *format = g_markup_escape_text (_ ("unstable at %s"), -1);
      GString *label = g_string_new (format);

      g_string_replace (label, "%s", where, 1);
      hw_figure_add_marker (self->figure,
                            (HwMarker){ x, g_string_free (label, FALSE), hw_number_short (x, 4) });
    }
}

/* A field for both levels has no value while they differ. */
static gboolean
is_one_value (const HwField *field, const HwModel *model)
{
  if (field == NULL || field->level != HW_BOTH_LEVELS || !hw_model_has_thresholds (model))
    return TRUE;
  return field->type == HW_FIELD_SERVERS ? model->pool.servers[0] == model->pool.servers[1]
         : field->type == HW_FIELD_LOAD  ? hw_model_load (model, 0) == hw_model_load (model, 1)
                                         : hw_model_mu (model, 0) == hw_model_mu (model, 1);
}

/* The current setting, unless no curve could pass through it. */
static gboolean
add_rings (HwSweepLines *self, const int *indices, int count, GError **error)
{
  const HwPlotter *plotter = self->plotter;
  const HwScenario *scenario = plotter->scenario;
  const HwSweepCurves *curves = self->curves;
  g_autoptr (HwScenario) swept = hw_sweep_curves_base (curves, scenario, -1);
  const double x = hw_variation_read (curves->x.field, scenario);
  gboolean is_on_curve = curves->family.field == NULL;
  g_autoptr (GError) failure = NULL;

  for (gsize i = 0; i < curves->family.count; i++)
    is_on_curve |= hw_number_round (hw_variation_read (curves->family.field, scenario), 9)
                   == hw_number_round (hw_variation_value (&curves->family, i), 9);
  if (self->spec->no_current || !is_on_curve || !isfinite (x)
      || (!hw_span_is_set (self->figure->x.fixed)
          && !(x >= self->figure->x.from && x <= self->figure->x.to))
      || (x == 0 && curves->x.field->type == HW_FIELD_CAPACITY)
      || swept->model.policy.is_fixed != scenario->model.policy.is_fixed
      || !is_one_value (curves->x.field, &scenario->model)
      || !is_one_value (curves->family.field, &scenario->model))
    return TRUE;
  for (int i = 0; i < count; i++)
    {
      const HwMeasure measure = curves->measures[indices[i]];
      const HwSolution *solution =
          (hw_measure_detail (measure, &scenario->model) == HW_DETAIL_AVERAGES
               ? hw_cache_averages
               : hw_cache_solution) (plotter->cache, &scenario->model, plotter->job, &failure);

      if (solution == NULL)
        return hw_error_tolerate (&failure, error);

      const double y =
          hw_plot_shown (measure, hw_measure_value (measure, solution, HW_TERMS_OF (scenario)));

      hw_series_add (
          hw_figure_add_series (self->figure, HW_SHAPE_RING, HW_INK_TEXT, 0,
                                i == 0 && (is_single (self) || curves->family.field != NULL)
                                    ? g_markup_escape_text (_ ("Current"), -1)
                                    : NULL),
          x, y);
      self->top = fmax (self->top, y);
    }
  return TRUE;
}

static HwSeries *
add_entry (const HwSweepLines *self, HwShape shape, const char *text)
{
  return hw_figure_add_series (self->figure, shape, HW_INK_TEXT, 0,
                               g_markup_escape_text (text, -1));
}

gboolean
hw_sweep_lines_finish (HwSweepLines *self, const int *indices, int count, GError **error)
{
  if (self->has_bands)
    hw_figure_add_series (self->figure, HW_SHAPE_LINE, HW_INK_TEXT, 0,
                          hw_plot_estimate_label (NULL, FALSE))
        ->estimated = TRUE;
  if (self->has_minimum)
    add_entry (self, HW_SHAPE_STAR,
               self->has_estimated_minimum ? _ ("Minimum, estimated") : _ ("Minimum"));
  if (self->has_broken)
    hw_series_add (add_entry (self, HW_SHAPE_LINE, _ ("Breaks the promise")), NAN, NAN)->is_struck =
        TRUE;
  mark_asymptotes (self);
  if (!add_rings (self, indices, count, error))
    return FALSE;
  self->top = hw_sweep_curves_have_asymptote (self->curves) ? self->top : 0;
  return TRUE;
}

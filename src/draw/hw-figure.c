#include "draw/hw-figure.h"

#include <math.h>

/* How far below its top a logarithmic probability axis reaches; and how low, if the user goes
 * looking. */
#define LOG_DEPTH 1e-6
#define LOG_FLOOR 1e-12

static void
series_free (gpointer data)
{
  HwSeries *series = data;

  g_free (series->label);
  g_array_unref (series->samples);
  g_free (series);
}

static void
marker_clear (gpointer data)
{
  g_free (((HwMarker *) data)->label);
  g_free (((HwMarker *) data)->brief);
}

HwFigure *
hw_figure_new (char *title)
{
  HwFigure *figure = g_atomic_rc_box_new0 (HwFigure);

  figure->title = title;
  figure->series = g_ptr_array_new_with_free_func (series_free);
  figure->markers = g_array_new (FALSE, FALSE, sizeof (HwMarker));
  figure->bands = g_array_new (FALSE, FALSE, sizeof (HwBand));
  g_array_set_clear_func (figure->markers, marker_clear);
  return figure;
}

HwFigure *
hw_figure_ref (HwFigure *figure)
{
  return g_atomic_rc_box_acquire (figure);
}

static void
figure_clear (gpointer data)
{
  HwFigure *figure = data;

  g_free (figure->title);
  g_free (figure->heading);
  g_free (figure->summary);
  g_clear_error (&figure->notice);
  g_free (figure->x.title);
  g_free (figure->x.symbol);
  g_free (figure->y.title);
  g_free (figure->y.symbol);
  (figure->free_paint_data != NULL ? figure->free_paint_data : g_free) (figure->paint_data);
  g_ptr_array_unref (figure->series);
  g_array_unref (figure->markers);
  g_array_unref (figure->bands);
  g_clear_pointer (&figure->heat, hw_heat_free);
  g_clear_pointer (&figure->table, hw_table_unref);
  g_clear_pointer (&figure->below, hw_figure_unref);
}

void
hw_figure_unref (HwFigure *figure)
{
  g_atomic_rc_box_release_full (figure, figure_clear);
}

HwSeries *
hw_figure_add_series (HwFigure *figure, HwShape shape, HwInk ink, int pattern, char *label)
{
  HwSeries *series = g_new (HwSeries, 1);

  *series = (HwSeries){ shape, ink, pattern, .width = 1,
                        .samples = g_array_new (FALSE, FALSE, sizeof (HwSample)) };
  series->label = label;
  g_ptr_array_add (figure->series, series);
  return series;
}

void
hw_figure_add_marker (HwFigure *figure, HwMarker marker)
{
  guint place = 0;

  while (place < figure->markers->len
         && g_array_index (figure->markers, HwMarker, place).x <= marker.x)
    place++;
  g_array_insert_val (figure->markers, place, marker);
}

void
hw_figure_remove_markers (HwFigure *figure, gboolean (*is_unwanted) (const HwMarker *marker))
{
  for (guint i = figure->markers->len; i > 0; i--)
    if (is_unwanted (&g_array_index (figure->markers, HwMarker, i - 1)))
      g_array_remove_index (figure->markers, i - 1);
}

HwSample *
hw_series_add (HwSeries *series, double x, double y)
{
  const HwSample sample = { .x = x, .y = y };

  g_array_append_val (series->samples, sample);
  return &g_array_index (series->samples, HwSample, series->samples->len - 1);
}

static void
recolour (HwInks *inks, HwInk ink, const HwPalette *palette, int *n_given)
{
  if (ink <= HW_INK_PAPER || inks->is_set[ink])
    return;

  const guint32 colour = palette->colours[(*n_given)++ % palette->count];

  inks->is_set[ink] = TRUE;
  inks->colours[ink][0] = colour;
  inks->colours[ink][1] = palette->is_for_paper ? 0xffffff - colour : colour;
}

void
hw_figures_recolour (HwFigure *const *figures, guint count, const HwPalette *palette)
{
  HwInks inks = { { FALSE } };
  int n_given = 0;

  if (palette->count == 0)
    return;
  for (int labelled = TRUE; labelled >= FALSE; labelled--)
    for (guint i = 0; i < count; i++)
      for (guint s = 0; s < figures[i]->series->len; s++)
        {
          const HwSeries *series = figures[i]->series->pdata[s];

          if ((series->label != NULL) == labelled)
            recolour (&inks, series->ink, palette, &n_given);
        }

  /* For a picture that paints itself. */
  for (HwInk ink = HW_INK_CATEGORY; ink < HW_N_INKS; ink++)
    recolour (&inks, ink, palette, &n_given);
  recolour (&inks, HW_INK_MAIN, palette, &n_given);
  for (guint i = 0; i < count; i++)
    figures[i]->inks = inks;
}

/* Widens @span, which starts empty, to the samples that are in view. */
static void
measure_series (const HwFigure *figure, const HwSeries *series, HwSpan *span)
{
  for (guint i = 0; i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);
      const double before = i > 0 ? hw_series_sample (series, i - 1)->x : sample->x;
      const double after =
          i + 1 < series->samples->len ? hw_series_sample (series, i + 1)->x : sample->x;

      /* A line may cross the whole view between two samples. */
      const gboolean crosses =
          series->shape == HW_SHAPE_LINE && MIN (before, sample->x) < figure->x.to
          && MAX (after, sample->x) > figure->x.from
          && (sample->x < figure->x.from ? after > figure->x.to : before < figure->x.from);

      if ((crosses || (sample->x >= figure->x.from && sample->x <= figure->x.to))
          && isfinite (sample->y) && (!figure->y.log || sample->y > 0))
        {
          span->from = MIN (span->from, sample->y);
          span->to = MAX (span->to, sample->y);
        }
    }
}

void
hw_figure_fit_y (HwFigure *figure, gboolean from_zero)
{
  HwAxis *axis = &figure->y;
  HwSpan core = hw_span (INFINITY, 0), all = core;

  for (guint s = 0; s < figure->series->len; s++)
    {
      const HwSeries *series = figure->series->pdata[s];

      measure_series (figure, series, series->companion ? &all : &core);
    }

  /* The user has gone to where only companions are. */
  if (core.to == 0)
    core = all;

  const double lowest =
      hw_span_is_set (figure->x.fixed) ? MIN (LOG_FLOOR, LOG_DEPTH * core.to) : LOG_DEPTH * core.to;

  axis->to = core.to > 0 ? core.to : 1;
  axis->from = MIN (core.from, axis->to);
  if (from_zero)
    axis->from = axis->log ? MAX (axis->from, lowest) : 0;
  core = hw_span (axis->from, axis->to);

  for (guint s = 0; s < figure->series->len; s++)
    {
      const HwSeries *series = figure->series->pdata[s];
      HwSpan own = hw_span (INFINITY, 0);

      if (!series->companion)
        continue;
      measure_series (figure, series, &own);
      hw_axis_widen (axis, core, axis->from, own.to);
    }
}

#include "draw/hw-readout.h"

#include <math.h>

#include "base/hw-number.h"

#define KEY_STEPS 100 /* across a continuous axis */
#define ACROSS 3      /* times as much as a vertical distance counts a horizontal one */

static const HwSeries *
first_readable (const HwFigure *figure)
{
  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];

      if (series->readable && series->samples->len > 0)
        return series;
    }
  return NULL;
}

/* The index of the sample whose x is nearest. */
static guint
nearest (const HwSeries *series, double x)
{
  guint low = 0, high = series->samples->len - 1;

  while (high - low > 1)
    {
      const guint middle = (low + high) / 2;

      *(hw_series_sample (series, middle)->x <= x ? &low : &high) = middle;
    }
  return x - hw_series_sample (series, low)->x <= hw_series_sample (series, high)->x - x ? low
                                                                                         : high;
}

/* NaN outside the series. Lines are interpolated. */
static double
value_at (const HwSeries *series, double x, double *error)
{
  const guint index = nearest (series, x);
  const HwSample *near = hw_series_sample (series, index);

  *error = near->error;
  if (series->shape == HW_SHAPE_BARS)
    return fabs (x - near->x) <= MAX (series->width, fabs (series->shift)) / 2
               ? near->y - near->base
               : NAN;
  if (x == near->x)
    return near->y;
  if (x < near->x ? index == 0 : index + 1 == series->samples->len)
    return NAN;

  const HwSample *other = hw_series_sample (series, x < near->x ? index - 1 : index + 1);

  return near->y + (other->y - near->y) * ((x - near->x) / (other->x - near->x));
}

static HwSpot
spot_of (const HwSample *sample)
{
  return (HwSpot){ sample->x, sample->y, sample->cell };
}

/* Above the cells of a column, the topmost of them counts. */
static HwSpot
cell_at (const HwHeat *heat, double x, double y)
{
  HwCell cell = hw_heat_cell_at (heat, x, y);

  while (cell.row > 1 && isnan (heat->values[hw_heat_index (heat, cell)]))
    cell.row--;
  return (HwSpot){ cell.column, cell.row, cell };
}

gboolean
hw_spot_at (const HwFigure *figure, const HwFrame *frame, double x, double y, HwSpot *spot)
{
  const HwSeries *series = first_readable (figure);
  double least = INFINITY;

  if (figure->heat != NULL)
    {
      *spot = cell_at (figure->heat, hw_scale_from_pixel (&frame->x, x),
                       hw_scale_from_pixel (&frame->y, y));
      return TRUE;
    }
  if (series == NULL || figure->notice != NULL)
    return FALSE;

  *spot = (HwSpot){ .x = hw_scale_from_pixel (&frame->x, x) };
  if (figure->x.whole)
    spot->x = MAX (0, round (spot->x));
  else if (!series->is_steps)
    *spot = spot_of (hw_series_sample (series, nearest (series, spot->x)));

  for (guint i = 0; hw_figure_picks_cells (figure) && i < series->samples->len; i++)
    {
      const HwSample *sample = hw_series_sample (series, i);
      const double distance = hypot (hw_scale_to_pixel (&frame->x, sample->x) - x,
                                     hw_scale_to_pixel (&frame->y, sample->y) - y);

      if (distance < least)
        {
          least = distance;
          *spot = spot_of (sample);
        }
    }
  return TRUE;
}

const HwSeries *
hw_line_near (const HwFigure *figure, const HwFrame *frame, double x, double y, double *sample_x)
{
  const HwSeries *line = NULL;
  double least = INFINITY;

  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];

      for (guint k = 0; series->readable && k < series->samples->len; k++)
        {
          const HwSample *sample = hw_series_sample (series, k);
          const double distance =
              hypot (ACROSS * (hw_scale_to_pixel (&frame->x, sample->x) - x),
                     isnan (y) ? 0 : hw_scale_to_pixel (&frame->y, sample->y) - y);

          if (isfinite (sample->y) && distance < least)
            {
              least = distance;
              line = series;
              *sample_x = sample->x;
            }
        }
    }
  return line;
}

gboolean
hw_spot_start (const HwFigure *figure, const HwFrame *frame, double x, HwSpot *spot)
{
  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];

      if (series->shape == HW_SHAPE_RING)
        return hw_spot_at (figure, frame,
                           hw_scale_to_pixel (&frame->x, hw_series_sample (series, 0)->x),
                           hw_scale_to_pixel (&frame->y, hw_series_sample (series, 0)->y), spot);
    }
  return hw_spot_at (figure, frame, x, frame->y.start, spot);
}

void
hw_spot_move (const HwFigure *figure, const HwFrame *frame, int right, int up, HwSpot *spot)
{
  const HwSeries *series = first_readable (figure);

  if (figure->heat != NULL)
    *spot = cell_at (figure->heat, spot->x + right, spot->y + up);
  else if (figure->x.whole)
    spot->x = CLAMP (spot->x + right, MAX (0, ceil (frame->x.from)), floor (frame->x.to));
  else if (series != NULL && series->is_steps)
    spot->x = CLAMP (spot->x + right * (frame->x.to - frame->x.from) / KEY_STEPS, frame->x.from,
                     frame->x.to);
  else if (series != NULL)
    {
      const int count = (int) series->samples->len;
      const int stride = hw_figure_picks_cells (figure) ? 1 : MAX (1, count / KEY_STEPS);
      const int index = (int) nearest (series, spot->x) + right * stride;
      const HwSample *next = hw_series_sample (series, (guint) CLAMP (index, 0, count - 1));

      if (hw_scale_contains (&frame->x, next->x))
        *spot = spot_of (next);
    }
}

static void
append_value (GString *text, const char *label, HwReading reading)
{
  g_autofree char *plain = hw_reading_rounded (reading);
  g_autofree char *number = g_markup_escape_text (plain, -1);

  g_string_append_printf (text, "\n%s:  <b>%s</b>", label, number);
}

static HwReading
reading_on (const HwAxis *axis, double value, gboolean estimated)
{
  return (HwReading){ value,
                      estimated           ? NAN
                      : axis->ceiling > 0 ? HW_TINY
                                          : 0,
                      axis->ceiling, estimated };
}

static void
describe_cell (GString *text, const HwFigure *figure, HwSpot spot)
{
  const HwHeat *heat = figure->heat;

  g_string_printf (text, "<b>%s = %d, %s = %d</b>", figure->cell_names[0], spot.cell.column,
                   figure->cell_names[1], spot.cell.row);
  if (heat == NULL)
    {
      const gboolean estimated = first_readable (figure)->estimated;

      append_value (text, figure->x.title, reading_on (&figure->x, spot.x, estimated));
      append_value (text, figure->y.title, reading_on (&figure->y, spot.y, estimated));
    }
  else if (spot.cell.column <= heat->n_columns && spot.cell.row <= heat->n_rows)
    {
      const gsize index = hw_heat_index (heat, spot.cell);

      const gboolean estimated = heat->errors != NULL && heat->errors[index] != 0;

      append_value (text, heat->title,
                    (HwReading){ heat->values[index], estimated ? heat->errors[index] : heat->error,
                                 heat->ceiling, estimated });
      if (heat->struck != NULL && heat->struck[index])
        g_string_append_printf (text, "\n%s", heat->struck_label);
    }
}

static void
append_band (GString *text, const HwSeries *series, double x)
{
  const HwSample *sample = hw_series_sample (series, nearest (series, x));
  g_autofree char *low = hw_number_short (sample->base, 6), *high = hw_number_short (sample->y, 6);

  g_string_append_printf (text, "\n%s:  <b>%s%s – %s</b>", series->label,
                          series->estimated ? "≈ " : "", low, high);
}

static void
append_series (GString *text, const HwFigure *figure, double x, gboolean names_axis)
{
  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];
      HwReading reading = { NAN, 0, figure->y.ceiling, series->estimated };
      g_autofree char *label = series->label != NULL && !names_axis
                                   ? g_strdup (series->label)
                                   : g_strjoin (", ", figure->y.title, series->label, NULL);

      if (series->readable && series->shape == HW_SHAPE_AREA)
        append_band (text, series, x);
      else if (series->readable && series->samples->len > 0)
        reading.value = value_at (series, x, &reading.error);
      if (isnan (reading.value))
        continue;
      append_value (text, label, reading);
      g_string_append (text, hw_series_sample (series, nearest (series, x))->is_struck ? " ✗" : "");
    }
}

char *
hw_readout_text (const HwFigure *figure, HwSpot spot)
{
  GString *text = g_string_new (NULL);

  if (hw_figure_picks_cells (figure))
    {
      describe_cell (text, figure, spot);
      return g_string_free (text, FALSE);
    }

  g_autofree char *x = hw_axis_describe (&figure->x, spot.x, figure->x.whole ? 9 : 4);

  g_string_printf (text, "<b>%s</b>", x);
  for (const HwFigure *panel = figure; panel != NULL; panel = panel->below)
    append_series (text, panel, spot.x, figure->below != NULL);
  return g_string_free (text, FALSE);
}

void
hw_readout_draw (cairo_t *cr, const HwFigure *figure, const HwFrame *frame, const HwStyle *style,
                 HwSpot spot, HwBox bounds)
{
  g_autofree char *text = hw_readout_text (figure, spot);
  const HwBox inner = hw_frame_box (frame);
  const double x = hw_scale_to_pixel (&frame->x, spot.x);
  const double pad = 0.55 * style->em;
  g_auto (HwCanvas) canvas;

  hw_canvas_init (&canvas, cr, style);
  hw_canvas_ink (&canvas, HW_INK_TEXT, 0.6);
  hw_canvas_line (&canvas, x, inner.y, x, inner.y + inner.height);
  if (hw_figure_picks_cells (figure))
    {
      const double y = hw_scale_to_pixel (&frame->y, spot.y);

      hw_canvas_line (&canvas, inner.x, y, inner.x + inner.width, y);
    }
  hw_canvas_stroke (&canvas, 1, 0);

  HwBox box = hw_canvas_lay_out (&canvas, text, bounds.width - 2 * pad, 1);

  box.width += 2 * pad;
  box.height += 2 * pad;
  box.x = x + 2 * pad + box.width < bounds.x + bounds.width ? x + 2 * pad : x - 2 * pad - box.width;
  box.x = figure->heat != NULL ? inner.x + pad : MAX (box.x, bounds.x);
  box.y = MAX (bounds.y, MIN (inner.y + pad, bounds.y + bounds.height - box.height));

  hw_canvas_rounded (&canvas, box, pad);
  hw_canvas_ink (&canvas, HW_INK_PAPER, 0.95);
  cairo_fill_preserve (cr);
  hw_canvas_faint (&canvas, 0.3);
  hw_canvas_stroke (&canvas, 1, 0);
  hw_canvas_ink (&canvas, HW_INK_TEXT, 1);
  hw_canvas_show (&canvas, box.x + pad, box.y + pad, 0, 0);
}

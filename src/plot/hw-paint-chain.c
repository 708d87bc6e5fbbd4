/* The state diagram of the Markov chain: a row for each level, with the current state lit. */

#include <math.h>

#include "plot/hw-plot-private.h"

typedef struct
{
  HwCanvas *canvas;
  const HwModel *model;
  HwBox box;
  int first, last; /* the N in view */
  double pitch, row, radius;
} Diagram;

static gboolean
has_state (const HwModel *model, int level, int n)
{
  return n >= hw_model_floor (model, level)
         && (n <= hw_model_ceiling (model, level) || hw_model_is_open (model, level));
}

static double
x_of (const Diagram *diagram, int n)
{
  return diagram->box.x + (n - diagram->first + 0.5) * diagram->pitch;
}

static double
y_of (const Diagram *diagram, int level)
{
  return diagram->box.y + diagram->box.height / 2
         + (hw_model_top (diagram->model) / 2.0 - level) * diagram->row;
}

/* The move by @step from a state, which may change the level. Opposite moves run side by side. */
static void
draw_move (const Diagram *diagram, int level, int n, int step)
{
  const int next = has_state (diagram->model, level, n + step) ? level : level + step;

  if (next < 0 || next >= diagram->model->n_levels)
    return;

  const double x = x_of (diagram, n), y = y_of (diagram, level);
  const double length = hypot (diagram->pitch, y_of (diagram, next) - y);
  const double dx = step * diagram->pitch / length, dy = (y_of (diagram, next) - y) / length;
  const double from = 1.05 * diagram->radius, to = length - from, side = 0.35 * diagram->radius;

  if (next != level)
    hw_canvas_ink (diagram->canvas, HW_INK_CATEGORY + next, 1);
  else
    hw_canvas_faint (diagram->canvas, 0.55);
  hw_canvas_arrow (diagram->canvas, x + from * dx + side * dy, y + from * dy - side * dx,
                   x + to * dx + side * dy, y + to * dy - side * dx,
                   diagram->canvas->pen * (next != level ? 0.9 : 0.45));
}

static void
draw_state (const Diagram *diagram, int level, int n, gboolean lit)
{
  HwCanvas *canvas = diagram->canvas;
  const double x = x_of (diagram, n), y = y_of (diagram, level);
  const int size = (int) MIN (100, diagram->radius / canvas->em * (diagram->last < 100 ? 115 : 70));
  g_autofree char *label =
      g_strdup_printf ("<span size='%d%%' weight='%s'>%d</span>", size, lit ? "bold" : "normal", n);

  hw_canvas_disc (canvas, x, y, diagram->radius * (lit ? 1.2 : 1));
  hw_canvas_ink (canvas, HW_INK_CATEGORY + level, lit ? 1 : 0.12);
  cairo_fill_preserve (canvas->cr);
  hw_canvas_ink (canvas, lit ? HW_INK_TEXT : HW_INK_CATEGORY + level, 1);
  hw_canvas_stroke (canvas, canvas->pen * (lit ? 1 : 0.5), 0);
  hw_canvas_ink (canvas, lit ? HW_INK_PAPER : HW_INK_TEXT, 1);
  if (size >= 40)
    hw_canvas_text (canvas, label, x, y, 0.5, 0.5);
}

void
hw_paint_chain (HwCanvas *canvas, HwBox box, gconstpointer data)
{
  const HwObservation *observation = data;
  const HwModel *model = &observation->model;
  const HwSimulatorState *state = &observation->state;
  const double em = canvas->em, margin = 1.8 * em;
  const int wanted = model->upper[hw_model_top (model) - 1] + 4;
  Diagram diagram = { canvas, model, { box.x + margin, box.y, box.width - margin, box.height } };
  const int roomy =
      CLAMP ((int) (diagram.box.width / ((wanted < 100 ? 2.3 : 3.8) * em)), 3, wanted);

  /* States move closer together if that brings the last switch into view. */
  const int count = wanted < 100 && diagram.box.width >= 1.6 * em * (wanted - 2)
                        ? MAX (roomy, wanted - 2)
                        : roomy;

  /* A long chain is shown a page at a time. */
  diagram.first = state->n < count ? 0 : state->n / (count / 2) * (count / 2) - count / 4;
  diagram.last = diagram.first + count - 1;
  diagram.pitch = diagram.box.width / count;
  diagram.row = MIN (box.height / model->n_levels, 6 * em);
  diagram.radius = MIN (0.3 * MIN (diagram.pitch, 1.2 * diagram.row), 1.3 * em);

  for (int m = 0; m < model->n_levels; m++)
    {
      g_autofree char *name = g_strdup_printf ("μ<sub>%s</sub>", hw_level_subscript (m));

      hw_canvas_ink (canvas, HW_INK_TEXT, 1);
      hw_canvas_text (canvas, name, box.x, y_of (&diagram, m), 0, 0.5);
      cairo_save (canvas->cr);
      cairo_rectangle (canvas->cr, diagram.box.x, box.y, diagram.box.width, box.height);
      cairo_clip (canvas->cr);
      for (int n = diagram.first; n <= diagram.last; n++)
        if (has_state (model, m, n))
          {
            draw_move (&diagram, m, n, 1);
            draw_move (&diagram, m, n, -1);
            draw_state (&diagram, m, n, m == state->level && n == state->n);
          }
      cairo_restore (canvas->cr);
    }
}

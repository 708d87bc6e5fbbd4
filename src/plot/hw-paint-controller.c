/* What a controller is doing, as a row of dials and words above the queue. */

#include <glib/gi18n.h>
#include <math.h>

#include "plot/hw-plot-private.h"

typedef struct
{
  HwCanvas *canvas;
  double x, y, end;
} Row;

/* A dial that is filled by the part @done, or none if that is NaN; and then @text, if they fit. */
static void
add_item (Row *row, double done, HwInk ink, const char *text)
{
  HwCanvas *canvas = row->canvas;
  g_autofree char *markup = g_markup_escape_text (text, -1);
  const double radius = 0.5 * canvas->em, indent = isnan (done) ? 0 : 2.7 * radius;
  const HwBox size = hw_canvas_lay_out (canvas, markup, 0, 1);
  const double middle = row->y + size.height / 2;

  if (row->x + indent + size.width > row->end)
    return;
  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_show (canvas, row->x + indent, row->y, 0, 0);
  if (!isnan (done))
    {
      hw_canvas_faint (canvas, 0.15);
      hw_canvas_disc (canvas, row->x + radius, middle, radius);
      cairo_fill (canvas->cr);
      hw_canvas_ink (canvas, ink, 1);
      cairo_move_to (canvas->cr, row->x + radius, middle);
      cairo_arc (canvas->cr, row->x + radius, middle, radius, -G_PI_2,
                 -G_PI_2 + 2 * G_PI * CLAMP (done, 0, 1));
      cairo_fill (canvas->cr);
    }
  row->x += indent + size.width + 1.2 * canvas->em;
}

void
hw_paint_controller (HwCanvas *canvas, double x, double y, double end,
                     const HwObservation *observation)
{
  const HwModel *model = &observation->model;
  const HwSimulatorState *state = &observation->state;
  const HwServers servers = state->servers;
  const gboolean is_keda = hw_model_heeds (model, HW_PARAMETER_KEDA_POLL, 0);
  const double poll = hw_model_get (
      model, is_keda && servers.asked == 0 ? HW_PARAMETER_KEDA_POLL : HW_PARAMETER_POLL, 0);
  const double cooldown = MAX (model->policy.cooldown,
                               is_keda ? hw_model_get (model, HW_PARAMETER_KEDA_COOLDOWN, 0) : 0);
  g_autofree char *starting = g_strdup_printf (_ ("%d starting"), servers.asked - servers.ready),
                  *draining = g_strdup_printf (_ ("%d draining"), servers.draining);
  Row row = { canvas, x, y, end };

  if (poll > 0 && hw_model_heeds (model, HW_PARAMETER_POLL, 0))
    add_item (&row, state->time / poll - floor (state->time / poll * (1 + 1e-9)), HW_INK_MAIN,
              _ ("Next look"));
  if (state->held_until > state->time)
    add_item (&row, (state->held_until - state->time) / cooldown, HW_INK_CATEGORY + 1,
              _ ("Cool-down"));
  if (servers.asked > servers.ready)
    add_item (&row, NAN, HW_INK_TEXT, starting);
  if (servers.draining > 0)
    add_item (&row, NAN, HW_INK_TEXT, draining);
}

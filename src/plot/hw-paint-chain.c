/* The state diagram of the Markov chain: a row for each level and for the start-up that
 * leaves it, with the current state lit. The phases of a time are drawn as one state. */

#include <math.h>

#include "model/hw-rules.h"
#include "plot/hw-plot-private.h"

typedef struct
{
  HwCanvas *canvas;
  const HwModel *model;
  HwBox box;
  int first, last; /* the N in view */
  double pitch, row, radius;
  HwRules rules;
  int n_rows;
} Diagram;

static int
row_of (const HwModel *model, int active, int requested)
{
  return hw_model_has_startup (model) ? 2 * active + (requested > active)
                                      : active - hw_model_lowest (model);
}

/* In a start-up's row, that is the state with the lowest request. */
static gboolean
find_state (const HwModel *model, int row, int n, HwState *state)
{
  const gboolean is_starting = hw_model_has_startup (model) && row % 2 == 1;
  const int active = hw_model_has_startup (model) ? row / 2 : row + hw_model_lowest (model);

  for (int r = active + is_starting; r <= (is_starting ? hw_model_top (model) : active); r++)
    if (n >= hw_model_floor (model, r)
        && (n <= hw_model_ceiling (model, r) || hw_model_is_open (model, r)))
      {
        *state = (HwState){ n, r, active };
        return TRUE;
      }
  return FALSE;
}

static HwInk
ink_of (HwState state)
{
  return state.active < state.requested ? HW_INK_MAIN : HW_INK_CATEGORY + state.active;
}

static double
x_of (const Diagram *diagram, int n)
{
  return diagram->box.x + (n - diagram->first + 0.5) * diagram->pitch;
}

static double
y_of (const Diagram *diagram, HwState state)
{
  const int row = row_of (diagram->model, state.active, state.requested);

  return diagram->box.y + diagram->box.height / 2
         + ((diagram->n_rows - 1) / 2.0 - row) * diagram->row;
}

/* Opposite moves run side by side. */
static void
draw_move (const Diagram *diagram, HwState state, HwState next)
{
  const double x = x_of (diagram, state.n), y = y_of (diagram, state);
  const double across = x_of (diagram, next.n) - x, rise = y_of (diagram, next) - y;
  const double length = hypot (across, rise), dx = across / length, dy = rise / length;
  const double from = 1.05 * diagram->radius, to = length - from,
               side = next.n != state.n ? 0.35 * diagram->radius : 0;
  const gboolean is_switch = rise != 0 && next.n != state.n;

  if (rise != 0)
    hw_canvas_ink (diagram->canvas, ink_of (next), 1);
  else
    hw_canvas_faint (diagram->canvas, 0.55);
  hw_canvas_arrow (diagram->canvas, x + from * dx + side * dy, y + from * dy - side * dx,
                   x + to * dx + side * dy, y + to * dy - side * dx,
                   diagram->canvas->pen * (is_switch ? 0.9 : 0.45));
}

static void
draw_state (const Diagram *diagram, HwState state, gboolean lit)
{
  const int n = state.n;
  HwCanvas *canvas = diagram->canvas;
  const double x = x_of (diagram, n), y = y_of (diagram, state);
  const int size = (int) MIN (100, diagram->radius / canvas->em * (diagram->last < 100 ? 115 : 70));
  g_autofree char *label =
      g_strdup_printf ("<span size='%d%%' weight='%s'>%d</span>", size, lit ? "bold" : "normal", n);

  hw_canvas_disc (canvas, x, y, diagram->radius * (lit ? 1.2 : 1));
  hw_canvas_ink (canvas, ink_of (state), lit ? 1 : 0.12);
  cairo_fill_preserve (canvas->cr);
  hw_canvas_ink (canvas, lit ? HW_INK_TEXT : ink_of (state), 1);
  hw_canvas_stroke (canvas, canvas->pen * (lit ? 1 : 0.5), 0);
  hw_canvas_ink (canvas, lit ? HW_INK_PAPER : HW_INK_TEXT, 1);
  if (size >= 40)
    hw_canvas_text (canvas, label, x, y, 0.5, 0.5);
}

static void
draw_row (const Diagram *diagram, int row, const HwSimulatorState *now)
{
  const gboolean is_lit = row == row_of (diagram->model, now->level, now->requested);
  HwState state;

  for (int n = diagram->first; n <= diagram->last; n++)
    if (find_state (diagram->model, row, n, &state))
      {
        HwMove moves[HW_MAX_MOVES];

        for (int i = hw_rules_moves (&diagram->rules, state, moves) - 1; i >= 0; i--)
          draw_move (diagram, state, moves[i].to);
        draw_state (diagram, state, is_lit && n == now->n);
      }
}

static void
name_row (const Diagram *diagram, int row, double x)
{
  const HwModel *model = diagram->model;
  const gboolean is_starting = hw_model_has_startup (model) && row % 2 == 1;
  const int level = hw_model_has_startup (model) ? row / 2 : row + hw_model_lowest (model);
  g_autofree char *name = g_strdup_printf ("%s<sub>%s</sub>", is_starting ? "<i>T</i>" : "μ",
                                           hw_level_subscript (level + is_starting));

  hw_canvas_ink (diagram->canvas, HW_INK_TEXT, 1);
  hw_canvas_text (diagram->canvas, name, x,
                  y_of (diagram, (HwState){ 0, level + is_starting, level }), 0, 0.5);
}

void
hw_paint_chain (HwCanvas *canvas, HwBox box, gconstpointer data)
{
  const HwObservation *observation = data;
  const HwModel *model = &observation->model;
  const HwSimulatorState *state = &observation->state;
  const double em = canvas->em, margin = 1.8 * em;
  const int wanted = hw_plot_last_landmark (model) + 4;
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
  diagram.n_rows = row_of (model, hw_model_highest (model), hw_model_highest (model)) + 1;
  diagram.row = MIN (box.height / diagram.n_rows, 6 * em);
  diagram.radius = MIN (0.3 * MIN (diagram.pitch, 1.2 * diagram.row), 1.3 * em);

  HwModel without_phases = *model;

  without_phases.service_cv = without_phases.startup_cv = 1;
  diagram.rules = hw_rules (&without_phases);
  for (int row = 0; row < diagram.n_rows; row++)
    {
      name_row (&diagram, row, box.x);
      cairo_save (canvas->cr);
      cairo_rectangle (canvas->cr, diagram.box.x, box.y, diagram.box.width, box.height);
      cairo_clip (canvas->cr);
      draw_row (&diagram, row, state);
      cairo_restore (canvas->cr);
    }
}

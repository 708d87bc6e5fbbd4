/* The state diagram of the Markov chain: a row for each level and for the start-up that
 * leaves it, shaded by probability, with the current state lit. The phases of a time, and the two
 * of bursts, are drawn as one state. */

#include <math.h>

#include "model/hw-rules.h"
#include "plot/hw-plot-private.h"

#define MOST_COLUMNS 128
#define GAP (-1)

typedef struct
{
  HwCanvas *canvas;
  const HwModel *model;
  HwBox box;
  const HwChainPicture *picture;
  int n_columns;
  int columns[MOST_COLUMNS]; /* the N of each, or GAP where some are left out */
  double pitch, row, radius;
  HwRules rules;
  GArray *labels; /* an HwBox about the centre of each state, and of each rate that is drawn */
  int n_rows;
} Diagram;

static int
row_of (const HwModel *model, int active, int requested)
{
  return hw_model_has_startup (model) ? 2 * active + (requested > active)
                                      : active - hw_model_lowest (model);
}

/* The inverse of row_of(), at N = 0. In a start-up's row, it has the lowest request. */
static HwState
state_of (const HwModel *model, int row)
{
  const int level = hw_model_has_startup (model) ? row / 2 : row + hw_model_lowest (model);

  return (HwState){ 0, level + (hw_model_has_startup (model) && row % 2 == 1), level };
}

/* In a start-up's row, that is the state with the lowest request. */
static gboolean
find_state (const HwModel *model, int row, int n, HwState *state)
{
  const HwState first = state_of (model, row);
  const int last = first.requested > first.active ? hw_model_top (model) : first.active;

  for (int r = first.requested; r <= last; r++)
    if (n >= hw_model_floor (model, r)
        && (n <= hw_model_ceiling (model, r) || hw_model_is_open (model, r)))
      {
        *state = (HwState){ n, r, first.active };
        return TRUE;
      }
  return FALSE;
}

static HwInk
ink_of (HwState state)
{
  return state.active < state.requested ? HW_INK_MAIN : HW_INK_CATEGORY + state.active;
}

/* An N that is left out is in a gap, or beyond the end. */
static double
x_of (const Diagram *diagram, int n)
{
  int column = 0;

  while (column < diagram->n_columns && diagram->columns[column] < n)
    column++;
  if (column < diagram->n_columns && diagram->columns[column] > n)
    column--;
  return diagram->box.x + (column + 0.5) * diagram->pitch;
}

/* Takes in @reach states on either side of each anchor. Returns FALSE if that is over @room
 * columns. */
static gboolean
list_columns (Diagram *diagram, const GArray *anchors, int reach, int room)
{
  const int end = diagram->model->pool.capacity > 0 ? diagram->model->pool.capacity : G_MAXINT;
  int next = 0;

  diagram->n_columns = 0;
  for (guint i = 0; i < anchors->len; i++)
    {
      const int anchor = g_array_index (anchors, int, i),
                last = MIN (end, anchor + (i + 1 < anchors->len ? reach : MIN (reach, 3)));

      for (; next <= last; next++)
        {
          const gboolean skips = anchor - reach > next + 1;

          if (diagram->n_columns == room)
            return FALSE;
          diagram->columns[diagram->n_columns++] = skips ? GAP : next;
          next = skips ? anchor - reach - 1 : next;
        }
    }
  return TRUE;
}

static int
compare_ints (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

/* The empty state, both ends of each switch and the current state are always in view. */
static void
choose_columns (Diagram *diagram, int now, int room)
{
  const HwModel *model = diagram->model;
  g_autoptr (GArray) anchors = g_array_new (FALSE, FALSE, sizeof (int));
  int reach = MOST_COLUMNS;

  g_array_append_vals (
      anchors,
      (const int[]){
          0, now, model->policy.is_fixed ? CLAMP (room - 5, 0, hw_plot_last_landmark (model)) : 0 },
      3);
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    g_array_append_vals (anchors,
                         (const int[]){ model->policy.lower[m] - 1, model->policy.lower[m],
                                        model->policy.upper[m], model->policy.upper[m] + 1 },
                         4);
  g_array_sort (anchors, compare_ints);
  while (!list_columns (diagram, anchors, reach, reach > 0 ? room : MOST_COLUMNS))
    reach = reach > 16 ? reach / 2 : reach - 1;
}

static double
y_of (const Diagram *diagram, HwState state)
{
  const int row = row_of (diagram->model, state.active, state.requested);

  return diagram->box.y + diagram->box.height / 2
         + ((diagram->n_rows - 1) / 2.0 - row) * diagram->row;
}

/* Markup for the rate of a move that changes N. Each who waits gives up at the rate θ. */
static char *
name_rate (const HwModel *model, HwState state, HwState next)
{
  const int busy = MIN (state.n, model->pool.servers[state.active]);
  g_autoptr (GString) text = g_string_new (NULL);
  const int waiting = hw_model_has_patience (model) ? state.n - busy : 0;

  if (next.n > state.n)
    return g_strdup ("<small>λ</small>");

  /* A count of 1 is left out, as the precision of 0 does for the number 0. */
  if (busy > 0)
    g_string_printf (text, "%.0dμ<sub>%s</sub>", busy > 1 ? busy : 0,
                     model->policy.is_fixed ? "" : hw_level_subscript (state.active));
  if (waiting > 0)
    g_string_append_printf (text, "%s%.0dθ", busy > 0 ? "+" : "", waiting > 1 ? waiting : 0);
  return g_strdup_printf ("<small>%s</small>", text->str);
}

/* Unless it is wider than its arrow has room for, or another is in the way. */
static void
draw_rate (const Diagram *diagram, const char *markup, double x, double y)
{
  HwBox box = hw_canvas_lay_out (diagram->canvas, markup, 0, 1);

  if (box.width > diagram->pitch)
    return;
  box.x = x;
  box.y = y;
  for (guint i = 0; i < diagram->labels->len; i++)
    {
      const HwBox *other = &g_array_index (diagram->labels, HwBox, i);

      if (2 * fabs (other->x - x) < other->width + box.width
          && 2 * fabs (other->y - y) < other->height + box.height)
        return;
    }
  g_array_append_val (diagram->labels, box);
  hw_canvas_ink (diagram->canvas, HW_INK_TEXT, 1);
  hw_canvas_show (diagram->canvas, x, y, 0.5, 0.5);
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
  if (next.n == state.n || diagram->pitch < 1.9 * diagram->canvas->em
      || diagram->row < 2.8 * diagram->canvas->em)
    return;

  g_autofree char *rate = name_rate (diagram->model, state, next);
  const double away = side + 0.85 * diagram->canvas->em;

  draw_rate (diagram, rate, x + across / 2 + away * dy * (is_switch ? 0.7 : 1),
             y + rise / 2 - away * dx);
}

static void
draw_state (const Diagram *diagram, HwState state, gboolean lit)
{
  const int n = state.n;
  const double shade =
      n < HW_SHADED_STATES
          ? diagram->picture->shades[row_of (diagram->model, state.active, state.requested)][n]
                / 255.0
          : 0;
  HwCanvas *canvas = diagram->canvas;
  const double x = x_of (diagram, n), y = y_of (diagram, state);
  const int size = (int) MIN (100, diagram->radius / canvas->em * (n < 100 ? 115 : 70));
  g_autofree char *label =
      g_strdup_printf ("<span size='%d%%' weight='%s'>%d</span>", size, lit ? "bold" : "normal", n);

  hw_canvas_disc (canvas, x, y, diagram->radius * (lit ? 1.2 : 1));
  hw_canvas_ink (canvas, ink_of (state), lit ? 1 : 0.03 + 0.62 * shade);
  cairo_fill_preserve (canvas->cr);
  hw_canvas_ink (canvas, lit ? HW_INK_TEXT : ink_of (state), 1);
  hw_canvas_stroke (canvas, canvas->pen * (lit ? 1 : 0.5), 0);
  hw_canvas_ink (canvas, lit ? HW_INK_PAPER : HW_INK_TEXT, 1);
  if (size >= 40)
    hw_canvas_text (canvas, label, x, y, 0.5, 0.5);
}

static void
reserve_states (const Diagram *diagram)
{
  HwState state;

  for (int row = 0; row < diagram->n_rows; row++)
    for (int column = 0; column < diagram->n_columns; column++)
      if (find_state (diagram->model, row, diagram->columns[column], &state))
        g_array_append_vals (diagram->labels,
                             &(HwBox){ x_of (diagram, state.n), y_of (diagram, state),
                                       1.3 * diagram->radius, 1.1 * diagram->radius },
                             1);
}

static void
draw_row (const Diagram *diagram, int row, const HwSimulatorState *now)
{
  const gboolean is_lit = row == row_of (diagram->model, now->level, now->requested);
  HwState state;

  for (int column = 0; column < diagram->n_columns; column++)
    {
      const int n = diagram->columns[column];
      HwMove moves[HW_MAX_MOVES];

      if (!find_state (diagram->model, row, n != GAP ? n : diagram->columns[column - 1] + 1,
                       &state))
        continue;
      if (n == GAP)
        {
          hw_canvas_faint (diagram->canvas, 0.8);
          hw_canvas_text (diagram->canvas, "…", x_of (diagram, state.n), y_of (diagram, state), 0.5,
                          0.7);
          continue;
        }
      for (int i = hw_rules_moves (&diagram->rules, state, moves) - 1; i >= 0; i--)
        if (moves[i].kind != HW_MOVE_ABANDONMENT
            || hw_rules_count_busy (&diagram->rules, state) == 0)
          draw_move (diagram, state, moves[i].to);
      draw_state (diagram, state, is_lit && n == now->n);
    }
}

static void
name_row (const Diagram *diagram, int row, double x)
{
  const HwState state = state_of (diagram->model, row);
  g_autofree char *name =
      g_strdup_printf ("%s<sub>%s</sub>", state.requested > state.active ? "<i>T</i>" : "μ",
                       hw_level_subscript (state.requested));

  hw_canvas_ink (diagram->canvas, HW_INK_TEXT, 1);
  hw_canvas_text (diagram->canvas, name, x, y_of (diagram, state), 0, 0.5);
}

void
hw_paint_chain (HwCanvas *canvas, HwBox box, gconstpointer data)
{
  const HwChainPicture *picture = data;
  const HwObservation *observation = &picture->observation;
  const HwModel *model = &observation->model;
  const HwSimulatorState *state = &observation->state;
  const double em = canvas->em, margin = 1.8 * em;
  Diagram diagram = {
    canvas, model, { box.x + margin, box.y, box.width - margin, box.height }, picture
  };

  g_autoptr (GArray) labels = g_array_new (FALSE, FALSE, sizeof (HwBox));

  diagram.labels = labels;
  choose_columns (&diagram, state->n,
                  (int) CLAMP (diagram.box.width / (2.5 * em), 3, MOST_COLUMNS));
  diagram.pitch = diagram.box.width / (diagram.n_columns + 0.3);
  diagram.n_rows = row_of (model, hw_model_highest (model), hw_model_highest (model)) + 1;
  diagram.row = MIN (box.height / diagram.n_rows, 8 * em);
  diagram.radius = MIN (0.3 * MIN (diagram.pitch, 1.2 * diagram.row), 1.3 * em);

  HwModel without_phases = *model;

  without_phases.workload.service_cv = without_phases.pool.startup_cv = 1;
  without_phases.workload.arrival_cv = without_phases.workload.burst_factor = 1;
  diagram.rules = hw_rules (&without_phases);
  reserve_states (&diagram);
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

HwChainPicture *
hw_chain_picture_new (const HwObservation *observation, const HwSolution *solution)
{
  const HwModel *model = &observation->model;
  const int count = MIN (HW_SHADED_STATES, hw_solution_number_quantile (solution, 0.9999) + 1);
  HwChainPicture *picture = g_new0 (HwChainPicture, 1);
  double most = 0;

  picture->observation = *observation;
  for (int pass = 0; pass < 2; pass++)
    for (int level = hw_model_lowest (model); level <= hw_model_highest (model); level++)
      for (int is_starting = 0; is_starting <= hw_model_has_startup (model); is_starting++)
        for (int n = 0; n < count; n++)
          {
            const double starting = hw_solution_starting (solution, level, n),
                         p = is_starting ? starting
                                         : hw_solution_probability (solution, level, n) - starting;

            most = MAX (most, p);
            if (pass == 1 && p > 0)
              picture->shades[row_of (model, level, level + is_starting)][n] =
                  (guint8) (255 * p / most);
          }
  return picture;
}

#include "plot/hw-paint-chain.h"

#include <math.h>

#include "base/hw-markup.h"
#include "draw/hw-math.h"

#define MOST_COLUMNS 128
#define GAP (-1)

/* In units of the type's size, as are all lengths here. */
#define ROOMY_PITCH 3.7
#define PATIENCE_PITCH 1.3 /* more, for longer rates */
#define ROOMY_ROW 5.0
#define TIGHT_PITCH 2.5
#define MOST_ZOOM 2.2

typedef struct
{
  HwCanvas *canvas;
  const HwModel *model;
  HwBox box;
  const HwChainPicture *picture;
  int n_columns;
  int columns[MOST_COLUMNS];       /* the N of each, or GAP where some are left out */
  double type, pitch, row, radius; /* in pixels */
  GArray *labels; /* an HwBox about the centre of each state, and of each rate that is drawn */
  int n_rows;
} Diagram;

int
hw_chain_row (const HwModel *model, int active, int requested)
{
  return hw_model_has_startup (model) ? 2 * active + (requested > active)
                                      : active - hw_model_lowest (model);
}

/* The inverse of hw_chain_row(), at N = 0. In a start-up's row, it has the lowest request. */
static HwState
state_of (const HwModel *model, int row)
{
  const int level = hw_model_has_startup (model) ? row / 2 : row + hw_model_lowest (model);

  return (HwState){ 0, level + (hw_model_has_startup (model) && row % 2 == 1), level };
}

gboolean
hw_chain_find_state (const HwModel *model, int row, int n, HwState *state)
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

/* The empty state, both ends of each switch and the state @now are always in view; and at a fixed
 * level, where all servers are busy and where the room is full. */
static void
choose_columns (Diagram *diagram, int now, int room)
{
  const HwModel *model = diagram->model;
  g_autoptr (GArray) anchors = g_array_new (FALSE, FALSE, sizeof (int));
  int reach = MOST_COLUMNS;

  g_array_append_vals (
      anchors,
      (const int[]){ 0, MAX (0, now),
                     diagram->picture->is_chosen
                         ? MIN (now + 1, model->pool.capacity > 0 ? model->pool.capacity : G_MAXINT)
                         : 0 },
      3);
  if (model->policy.is_fixed)
    g_array_append_vals (anchors,
                         (const int[]){ hw_model_most_servers (model),
                                        model->pool.capacity > 0
                                            ? model->pool.capacity
                                            : MIN (room - 4, hw_model_most_servers (model) + 6) },
                         2);
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    {
      const int lower = model->policy.lower[m] + hw_model_threshold_offset (model, m + 1),
                upper = model->policy.upper[m] + hw_model_threshold_offset (model, m);

      g_array_append_vals (anchors, (const int[]){ lower - 1, lower, upper, upper + 1 }, 4);
    }
  g_array_sort (anchors, compare_ints);
  while (!list_columns (diagram, anchors, reach, reach > 0 ? room : MOST_COLUMNS))
    reach = reach > 16 ? reach / 2 : reach - 1;
}

/* Room makes it larger before it makes it longer. */
static void
lay_out (Diagram *diagram, HwBox box)
{
  const HwModel *model = diagram->model;
  const double em = diagram->canvas->em, margin = model->policy.is_fixed ? 0 : 1.8;
  const double pitch = ROOMY_PITCH + PATIENCE_PITCH * hw_model_has_patience (model);

  diagram->n_rows = hw_chain_row (model, hw_model_highest (model), hw_model_highest (model)) + 1;
  choose_columns (diagram, 0, 0);

  const double roomy = MIN (box.width / (pitch * MAX (7.71, diagram->n_columns + 0.71) + margin),
                            box.height / (ROOMY_ROW * diagram->n_rows));

  diagram->type = CLAMP (roomy, 0.8 * em, MOST_ZOOM * em);
  diagram->box = (HwBox){ box.x + margin * diagram->type, box.y, box.width - margin * diagram->type,
                          box.height };
  choose_columns (
      diagram, MAX (diagram->picture->lit.n, diagram->picture->cut),
      (int) CLAMP (
          diagram->box.width / diagram->type
              / (box.height > 0.6 * ROOMY_ROW * em * diagram->n_rows ? pitch : TIGHT_PITCH),
          3, MOST_COLUMNS));
  diagram->pitch =
      MIN (diagram->box.width / (diagram->n_columns + 0.7), 1.5 * pitch * diagram->type);
  diagram->row = MIN (box.height / diagram->n_rows, 1.4 * ROOMY_ROW * diagram->type);
  diagram->radius = MIN (0.3 * MIN (diagram->pitch, 1.2 * diagram->row), 1.05 * diagram->type);
}

static double
y_of (const Diagram *diagram, HwState state)
{
  const int row = hw_chain_row (diagram->model, state.active, state.requested);

  return diagram->box.y + diagram->box.height / 2
         + ((diagram->n_rows - 1) / 2.0 - row) * diagram->row;
}

/* Markup for the rate of a move. Each who waits gives up at the rate θ. */
static char *
name_rate (const HwModel *model, HwState state, HwState next)
{
  const int busy = MIN (state.n, model->pool.servers[state.active]);
  g_autoptr (GString) text = g_string_new (NULL);
  const int waiting = hw_model_has_patience (model) ? state.n - busy : 0;

  if (next.n == state.n)
    return g_strdup ("1/<i>T</i>");
  if (next.n > state.n)
    return g_strdup ("λ");

  /* A count of 1 is left out, as the precision of 0 does for the number 0. */
  if (busy > 0)
    g_string_printf (text, "%.0dμ<sub>%s</sub>", busy > 1 ? busy : 0,
                     model->policy.is_fixed ? "" : hw_level_subscript (state.active));
  if (waiting > 0)
    g_string_append_printf (text, "%s%.0dθ", busy > 0 ? "+" : "", waiting > 1 ? waiting : 0);
  return g_strdup (text->str);
}

/* Unless it is wider than its arrow has room for, or another is in the way. */
static void
draw_rate (const Diagram *diagram, const char *rate, double x, double y)
{
  g_autofree char *markup = hw_markup_italicise (rate);
  HwBox box = hw_canvas_lay_out (diagram->canvas, markup, 0, 1);

  if (box.width > 0.9 * diagram->pitch)
    return;
  box.x = x;
  box.y = y;
  for (guint i = 0; i < diagram->labels->len; i++)
    {
      const HwBox *other = &g_array_index (diagram->labels, HwBox, i);

      if (2 * fabs (other->x - x) < other->width + box.width
          && 2 * fabs (other->y - y) < 0.8 * (other->height + box.height))
        return;
    }
  g_array_append_val (diagram->labels, box);
  hw_canvas_ink (diagram->canvas, HW_INK_TEXT, 1);
  hw_canvas_show (diagram->canvas, x, y, 0.5, 0.5);
}

/* From the edge of one state to that of the next, bent to the left. Returns how far its middle is
 * from the line between their centres. */
static double
draw_arc (const Diagram *diagram, double x, double y, double dx, double dy, double length,
          double bend, double width)
{
  const double along = 1.04 * diagram->radius * cos (bend),
               aside = 1.04 * diagram->radius * sin (bend);
  const double span = length - 2 * along, head = MIN (0.45 * span, 2 + 3 * width),
               sag = 0.25 * span * tan (bend);
  cairo_t *cr = diagram->canvas->cr;

  cairo_save (cr);
  cairo_transform (cr, &(cairo_matrix_t){ dx, dy, dy, -dx, x, y });
  cairo_move_to (cr, along, aside);
  cairo_curve_to (cr, along + span / 3, aside + 4 * sag / 3, along + span * 0.6,
                  aside + 4 * sag / 3, along + span - head * cos (0.8 * bend),
                  aside + head * sin (0.8 * bend));
  hw_canvas_stroke (diagram->canvas, width, 0);
  hw_canvas_arrow (diagram->canvas, along + span - head / 0.7 * cos (0.8 * bend),
                   aside + head / 0.7 * sin (0.8 * bend), along + span, aside, width);
  cairo_restore (cr);
  return aside + sag;
}

/* Opposite moves in a row bend away from each other. */
static void
draw_move (const Diagram *diagram, HwState state, HwState next)
{
  const double x = x_of (diagram, state.n), y = y_of (diagram, state), type = diagram->type;
  const double across = x_of (diagram, next.n) - x, rise = y_of (diagram, next) - y;
  const double length = hypot (across, rise), dx = across / length, dy = rise / length;
  const gboolean is_switch = rise != 0 && next.n != state.n;

  if (rise != 0)
    hw_canvas_ink (diagram->canvas, ink_of (next), 1);
  else
    hw_canvas_faint (diagram->canvas, 0.75);

  const double side = draw_arc (diagram, x, y, dx, dy, length,
                                rise == 0   ? 0.5
                                : is_switch ? -0.15
                                            : 0,
                                diagram->canvas->pen * (is_switch ? 0.7 : 0.45));
  g_autofree char *rate = name_rate (diagram->model, state, next);
  const double away = rise == 0
                          ? side + 0.7 * type
                          : side - (0.55 + 0.22 * (double) MIN (5, strcspn (rate, "<"))) * type;

  if (diagram->pitch >= 1.9 * type && diagram->row >= 3 * type)
    draw_rate (diagram, rate, x + across / 2 + away * dy, y + rise / 2 - away * dx);
}

static void
draw_state (const Diagram *diagram, HwState state, gboolean lit)
{
  const int n = state.n;
  const double shade =
      n < HW_SHADED_STATES
          ? diagram->picture
                    ->shades[hw_chain_row (diagram->model, state.active, state.requested)][n]
                / 255.0
          : 0;
  HwCanvas *canvas = diagram->canvas;
  const double x = x_of (diagram, n), y = y_of (diagram, state);
  const int size = (int) (diagram->radius / canvas->em * (n < 100 ? 100 : n < 1000 ? 80 : 62));
  g_autofree char *label =
      g_strdup_printf ("<span size='%d%%' weight='%s'>%d</span>", size, lit ? "bold" : "normal", n);

  hw_canvas_disc (canvas, x, y, diagram->radius * (lit ? 1.1 : 1));
  hw_canvas_ink (canvas, ink_of (state), lit ? 1 : 0.03 + 0.5 * shade);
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
      if (hw_chain_find_state (diagram->model, row, diagram->columns[column], &state))
        g_array_append_vals (diagram->labels,
                             &(HwBox){ x_of (diagram, state.n), y_of (diagram, state),
                                       1.3 * diagram->radius, 1.1 * diagram->radius },
                             1);
}

/* Giving up goes with a departure, unless nobody is served. */
static gboolean
is_drawn (const Diagram *diagram, HwState state, const HwMove *move)
{
  return move->kind != HW_MOVE_ABANDONMENT
         || hw_rules_count_busy (&diagram->picture->rules, state) == 0;
}

/* The states that are left out, from @first to the N @last, send their arrows too. With −1 they
 * have no end. */
static void
draw_gap (const Diagram *diagram, HwState first, int last)
{

  HwMove moves[HW_MAX_MOVES];

  hw_canvas_faint (diagram->canvas, 0.8);
  hw_canvas_text (diagram->canvas, "⋯", x_of (diagram, first.n), y_of (diagram, first), 0.5, 0.5);
  for (int end = 0; end < 1 + (last >= 0); end++)
    {
      HwState state = first;

      state.n = end == 0 ? first.n : last;
      for (int i = hw_rules_moves (&diagram->picture->rules, state, moves) - 1; i >= 0; i--)
        if (moves[i].to.n == state.n + 2 * end - 1 && is_drawn (diagram, state, &moves[i]))
          draw_move (diagram, state, moves[i].to);
    }
}

static void
draw_row (const Diagram *diagram, int row)
{
  const HwRules *rules = &diagram->picture->rules;
  const HwState lit = diagram->picture->lit;
  const gboolean is_lit = row == hw_chain_row (diagram->model, lit.active, lit.requested);
  HwState state;

  for (int column = 0; column <= diagram->n_columns; column++)
    {
      const int n = column < diagram->n_columns ? diagram->columns[column] : GAP;
      HwMove moves[HW_MAX_MOVES];

      if (!hw_chain_find_state (diagram->model, row,
                                n != GAP ? n : diagram->columns[column - 1] + 1, &state))
        continue;
      if (n == GAP)
        {
          draw_gap (diagram, state,
                    column < diagram->n_columns ? diagram->columns[column + 1] - 1 : -1);
          continue;
        }
      for (int i = hw_rules_moves (rules, state, moves) - 1; i >= 0; i--)
        if (is_drawn (diagram, state, &moves[i]))
          draw_move (diagram, state, moves[i].to);
      draw_state (diagram, state, is_lit && n == lit.n);
    }
}

static void
name_row (const Diagram *diagram, int row, double x)
{
  const HwState state = state_of (diagram->model, row);
  g_autofree char *name =
      g_strdup_printf ("%s<sub>%s</sub>", state.requested > state.active ? "<i>T</i>" : "μ",
                       hw_level_subscript (state.requested));
  g_autofree char *markup = hw_markup_italicise (name);

  hw_canvas_ink (diagram->canvas, HW_INK_TEXT, 1);
  hw_canvas_text (diagram->canvas, markup, x, y_of (diagram, state), 0, 0.5);
}

static void
draw_cut (const Diagram *diagram)
{
  const int cut = diagram->picture->cut;
  const double x = (x_of (diagram, cut) + x_of (diagram, cut + 1)) / 2,
               middle = diagram->box.y + diagram->box.height / 2;
  const double reach = diagram->n_rows * diagram->row / 2;

  hw_canvas_ink (diagram->canvas, HW_INK_MAIN, 0.2);
  hw_canvas_rounded (diagram->canvas,
                     (HwBox){ x - 0.5 * diagram->type, middle - reach, diagram->type, 2 * reach },
                     diagram->type / 2);
  cairo_fill (diagram->canvas->cr);
}

/* Its title, and its equations below each other, at the foot of @box. Returns what is left. */
static HwBox
place_equation (HwCanvas *canvas, HwBox box, const HwFormula *formula, gboolean draws)
{
  if (formula == NULL)
    return box;

  g_autofree char *title = g_markup_printf_escaped ("<b>%s</b>", formula->title);
  const double gap = 0.45 * canvas->em;
  double top = box.y + box.height;

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  for (guint i = formula->equations->len; i-- > 0;)
    {
      const char *const *parts =
          (const char *const *) ((const HwEquation *) formula->equations->pdata[i])->parts;
      const HwBox size = hw_math_show (canvas, parts, box, FALSE);

      top -= size.height + gap;
      hw_math_show (canvas, parts, (HwBox){ box.x + (box.width - size.width) / 2, top, box.width },
                    draws);
    }
  top -= hw_canvas_lay_out (canvas, title, box.width, 2).height + gap;
  if (draws)
    hw_canvas_show (canvas, box.x + box.width / 2, top, 0.5, 0);
  box.height = MAX (canvas->em, top - box.y);
  return box;
}

gboolean
hw_chain_pick (HwCanvas *canvas, HwBox box, gconstpointer data, double x, double y, HwCell *cell)
{
  const HwChainPicture *picture = data;
  Diagram diagram = { canvas, &picture->rules.model, .picture = picture };
  HwState state;

  box = place_equation (canvas, box, picture->equation, FALSE);
  lay_out (&diagram, box);

  const double across = (x - diagram.box.x) / diagram.pitch - 0.5;
  const int nearest = (int) round (across), left = (int) floor (across);
  const int row =
      (int) round ((diagram.n_rows - 1) / 2.0 - (y - box.y - box.height / 2) / diagram.row);

  if (row < 0 || row >= diagram.n_rows || nearest < 0 || nearest >= diagram.n_columns)
    return FALSE;
  if (fabs (across - nearest) * diagram.pitch <= 1.1 * diagram.radius)
    {
      *cell = (HwCell){ 2 * diagram.columns[nearest], state_of (diagram.model, row).active };
      return hw_chain_find_state (diagram.model, row, diagram.columns[nearest], &state);
    }
  *cell = (HwCell){ left >= 0 ? 2 * diagram.columns[left] + 1 : GAP };
  return cell->column > 0;
}

void
hw_chain_picture_free (gpointer picture)
{
  g_clear_pointer (&((HwChainPicture *) picture)->equation, hw_formula_free);
  g_free (picture);
}

void
hw_paint_chain (HwCanvas *canvas, HwBox box, gconstpointer data)
{
  const HwChainPicture *picture = data;
  g_autoptr (GArray) labels = g_array_new (FALSE, FALSE, sizeof (HwBox));
  Diagram diagram = { canvas, &picture->rules.model, .picture = picture, .labels = labels };

  lay_out (&diagram, place_equation (canvas, box, picture->equation, TRUE));

  HwStyle style = canvas->style;
  g_auto (HwCanvas) zoomed;

  style.em = diagram.type;
  hw_canvas_init (&zoomed, canvas->cr, &style);
  diagram.canvas = &zoomed;
  reserve_states (&diagram);
  if (picture->cut >= 0)
    draw_cut (&diagram);
  for (int row = 0; row < diagram.n_rows; row++)
    {
      if (!diagram.model->policy.is_fixed)
        name_row (&diagram, row, box.x);
      draw_row (&diagram, row);
    }
}

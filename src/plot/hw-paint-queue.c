/* The queue itself: a line of customers that moves right, past the thresholds, into a gear for each
 * server. */

#include <glib/gi18n.h>
#include <math.h>

#include "plot/hw-plot-private.h"

#define GLIDE_SECONDS 0.3
#define FASTEST_GLIDE 20 /* arrivals per second; above this, customers jump */
#define LEAST_GEAR 6.0   /* pixels; smaller ones are plain squares */
#define NAME_REACH 3.6   /* em to either side of the server, for its name */
#define LEAST_DISC 5.0   /* pixels per customer; a denser line is drawn as a bar */

typedef struct
{
  HwCanvas *canvas;
  const HwObservation *observation;
  HwBox box;
  double y;      /* of the line */
  double front;  /* x where the waiting line ends */
  double server; /* x */
  double gear;   /* the radius of a single one; several share that much room */
  double pitch;  /* between customers */
  double radius; /* of a customer */
  int n_places;
  int n_servers; /* that are running */
  int n_gears;
  int columns, rows; /* of gears */
  double cell;       /* the side of each one's square */
} Stage;

/* How much of the movement that began with the last such event is still to come, from 1 to 0. */
static double
unfinished (const HwObservation *observation, HwEventKind kind)
{
  const double age = observation->state.time - observation->last_event[kind];

  if (observation->pace <= 0
      || observation->pace * hw_model_pace (&observation->model) > FASTEST_GLIDE)
    return 0;
  return pow (MAX (0, 1 - age / (observation->pace * GLIDE_SECONDS)), 2);
}

/* Gears fill their grid from the left, a column at a time. */
static void
place_gear (const Stage *stage, int index, double *x, double *y)
{
  const int column = index / stage->rows;

  *x = stage->server + (column - (stage->columns - 1) / 2.0) * stage->cell;
  *y = stage->y + (index % stage->rows - (stage->rows - 1) / 2.0) * stage->cell;
}

/* The first positions are in service; fractions lie between places. */
static double
x_of (const Stage *stage, double position)
{
  const double second = stage->front - stage->pitch / 2, place = position + 1 - stage->n_servers;

  if (place >= 2)
    return second - (place - 2) * stage->pitch;
  return second + (2 - MAX (1, place)) * (stage->server - second);
}

static void
draw_customer (const Stage *stage, double x, double y, gboolean tagged, double opacity)
{
  HwCanvas *canvas = stage->canvas;
  const double radius = tagged ? MAX (stage->radius, 0.45 * canvas->em) : stage->radius;

  hw_canvas_ink (canvas, tagged ? HW_INK_COMPANION + 1 : HW_INK_TEXT, opacity * (tagged ? 1 : 0.7));
  hw_canvas_disc (canvas, x, y, radius);
  cairo_fill (canvas->cr);
  if (tagged)
    hw_canvas_arrow (canvas, x, y + radius + 1.1 * canvas->em, x, y + radius + 2, canvas->pen);
}

static void
draw_thresholds (const Stage *stage)
{
  HwCanvas *canvas = stage->canvas;
  const HwModel *model = &stage->observation->model;
  const double reach = MAX (stage->radius, 0.6 * canvas->em) + 0.6 * canvas->em;
  double free_from[2] = { INFINITY, INFINITY };

  for (int m = 0; m < hw_model_n_pairs (model); m++)
    {
      const double left =
          MIN (x_of (stage, hw_plot_threshold_at (model, HW_PARAMETER_UPPER, m)), stage->front);

      hw_canvas_faint (canvas, 0.07);
      cairo_rectangle (
          canvas->cr, left, stage->y - reach,
          MIN (x_of (stage, hw_plot_threshold_at (model, HW_PARAMETER_LOWER, m)), stage->front)
              - left,
          2 * reach);
      cairo_fill (canvas->cr);
    }

  /* Upper thresholds are labelled above the line, lower ones below. */
  for (int i = 0; i < 2 * hw_model_n_pairs (model); i++)
    {
      const int m = i / 2, below = i % 2;
      const double x = MIN (
          x_of (stage,
                hw_plot_threshold_at (model, below ? HW_PARAMETER_LOWER : HW_PARAMETER_UPPER, m)),
          stage->front);
      const double end = stage->y + (below ? 1 : -1) * (reach + 0.3 * canvas->em);
      g_autofree char *label =
          hw_plot_threshold_label (model, below ? HW_PARAMETER_LOWER : HW_PARAMETER_UPPER, m);
      const double half = hw_canvas_lay_out (canvas, label, 0, 1).width / 2;
      const double centre = below ? MIN (x, stage->server - NAME_REACH * canvas->em - half) : x;

      hw_canvas_ink (canvas, HW_INK_CATEGORY + m + !below, 1);
      hw_canvas_line (canvas, x, stage->y + (below ? -reach : reach), x, end);
      hw_canvas_stroke (canvas, canvas->pen, 0);
      if (centre + half > free_from[below])
        continue;

      hw_canvas_ink (canvas, HW_INK_TEXT, 1);
      hw_canvas_show (canvas, centre, end, 0.5, below ? 0 : 1);
      free_from[below] = centre - half - canvas->em / 2;
    }

  if (model->pool.capacity > 0 && model->pool.capacity <= stage->n_places)
    {
      const double x = MIN (x_of (stage, model->pool.capacity + 0.5), stage->front);

      hw_canvas_ink (canvas, HW_INK_TEXT, 1);
      hw_canvas_line (canvas, x, stage->y - reach, x, stage->y + reach);
      hw_canvas_stroke (canvas, 1.6 * canvas->pen, 0);
      hw_canvas_text (canvas, "<i>K</i>", MIN (x, free_from[1]),
                      stage->y + reach + 0.3 * canvas->em, 1, 0);
    }
}

/* Higher levels have a larger gear with more teeth. In an animation it turns with the work done. */
static void
trace_gear (const Stage *stage, double x, double y, int level, double turn)
{
  const double radius = stage->cell / 2;
  const double size = radius * (0.8 + 0.2 * level / hw_model_top (&stage->observation->model))
                      * (stage->rows * stage->columns > 1 ? 0.96 : 1);
  const int n_corners = 4 * (8 + 4 * level);

  cairo_new_path (stage->canvas->cr);
  for (int i = 0; i < n_corners; i++)
    {
      const double angle = turn + 2 * G_PI * i / n_corners;
      const double reach = size * (i % 4 < 2 ? 1 : 0.82);

      cairo_line_to (stage->canvas->cr, x + reach * cos (angle), y + reach * sin (angle));
    }
  cairo_close_path (stage->canvas->cr);
  cairo_new_sub_path (stage->canvas->cr);
  cairo_arc_negative (stage->canvas->cr, x, y, 0.55 * radius, 2 * G_PI, 0);
}

/* Servers that are counted all look alike. */
static int
gear_level (const HwObservation *observation)
{
  return hw_model_counts_servers (&observation->model) ? 0 : observation->state.level;
}

static void
draw_progress (const Stage *stage, double x, double y, double radius, double parameter)
{
  cairo_arc (stage->canvas->cr, x, y, radius, -G_PI_2, -G_PI_2 + 2 * G_PI * parameter);
  hw_canvas_stroke (stage->canvas, MIN (0.7 * stage->canvas->pen, radius / 5), 0);
}

/* Those that are ready come first, then those that drain, which are grey, and then @n_coming that
 * start and fill with colour. If a start-up adds none, those that run get a ring. */
static void
draw_gear (const Stage *stage, int index, int n_coming)
{
  HwCanvas *canvas = stage->canvas;
  const HwObservation *observation = stage->observation;
  const HwSimulatorState *state = &observation->state;
  const HwServers servers = state->servers;
  const gboolean runs = index < stage->n_servers,
                 comes = !runs && index < stage->n_servers + n_coming;
  const double done = observation->done[index];
  double x, y;

  place_gear (stage, index, &x, &y);
  if (stage->cell < LEAST_GEAR)
    cairo_rectangle (canvas->cr, x - 0.4 * stage->cell, y - 0.4 * stage->cell, 0.8 * stage->cell,
                     0.8 * stage->cell);
  else
    trace_gear (stage, x, y, gear_level (observation),
                observation->pace > 0 && runs ? G_PI_2 * done : 0);
  if (index < servers.ready)
    hw_canvas_ink (canvas, HW_INK_CATEGORY + gear_level (observation),
                   index < servers.busy - servers.draining ? 1 : 0.5);
  else if (runs)
    hw_canvas_ink (canvas, HW_INK_TEXT, 0.45);
  else if (comes)
    hw_canvas_ink (canvas, HW_INK_MAIN, 0.2 + 0.5 * done);
  else
    hw_canvas_faint (canvas, 0.08);
  cairo_fill (canvas->cr);

  if (stage->cell < LEAST_GEAR)
    return;
  hw_canvas_ink (canvas, runs ? HW_INK_TEXT : HW_INK_MAIN, 1);
  if (runs || comes)
    draw_progress (stage, x, y, 0.24 * stage->cell, done);
  hw_canvas_ink (canvas, HW_INK_MAIN, 1);
  if (runs && servers.is_starting && n_coming <= 0)
    draw_progress (stage, x, y, 0.49 * stage->cell,
                   observation->done[MIN (stage->n_servers, HW_MAX_SERVERS)]);
}

static void
draw_servers (const Stage *stage)
{
  HwCanvas *canvas = stage->canvas;
  const HwModel *model = &stage->observation->model;
  const HwSimulatorState *state = &stage->observation->state;
  const HwServers servers = state->servers;
  const gboolean is_counted =
      hw_model_counts_servers (model) || hw_model_has (model, HW_PARAMETER_STARTUP_EACH);
  const int coming =
      is_counted ? servers.asked : model->pool.servers[state->level + servers.is_starting];
  g_autofree char *ready = g_strdup_printf (_ ("%d ready"), servers.ready);
  g_autofree char *name = g_markup_printf_escaped (
      "<b>%s</b>", is_counted            ? ready
                   : servers.is_starting ? _ ("Starting up")
                                         : hw_level_name (model, state->level));

  for (int i = 0; i < stage->n_gears; i++)
    draw_gear (stage, i, coming - servers.ready);
  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_lay_out (canvas, name, 2 * (stage->box.x + stage->box.width - stage->server), 1);
  hw_canvas_show (canvas, stage->server, stage->y + stage->gear + 0.2 * canvas->em, 0.5, 0);
}

/* As many as there are usually, or twice or four times that, so that the grid seldom changes. */
static int
count_gears (const HwObservation *observation)
{
  const HwServers servers = observation->state.servers;
  const int most =
      MAX (hw_model_most_servers (&observation->model), servers.asked + servers.draining);
  int count = 3 * hw_model_usual_servers (&observation->model) / 2;

  while (count < servers.asked + servers.draining)
    count *= 2;
  return MIN (MIN (count, most), HW_MAX_SERVERS);
}

/* The grid that gives the largest gears. */
static void
arrange_gears (Stage *stage, int count)
{
  stage->rows = stage->columns = 1;
  for (int rows = 1; rows <= count; rows++)
    {
      const int columns = (count + rows - 1) / rows;
      const double cell = MIN (2 * stage->gear / rows, stage->box.width / 4 / columns);

      if (cell > stage->cell)
        {
          stage->cell = cell;
          stage->rows = rows;
          stage->columns = columns;
        }
    }
}

/* The share of the way out that is left, in a still picture just after one has given up. */
#define STILL_ABANDONMENT 0.3

/* One who gives up drops out of the line, and fades. It is a ring, unlike those who stay. */
static void
draw_abandonment (const Stage *stage, double unfinished_part)
{
  HwCanvas *canvas = stage->canvas;
  const double radius = MAX (stage->radius, 0.35 * canvas->em);
  const double x = x_of (
      stage, CLAMP (stage->observation->abandoned_position, stage->n_servers + 1, stage->n_places));
  const double drop = (1 - unfinished_part) * (radius + 1.6 * canvas->em);

  hw_canvas_ink (canvas, HW_INK_CATEGORY + 1, sqrt (unfinished_part));
  hw_canvas_disc (canvas, x - drop / 2, stage->y + drop, radius);
  hw_canvas_stroke (canvas, canvas->pen, 0);
}

static void
draw_customers (const Stage *stage)
{
  HwCanvas *canvas = stage->canvas;
  const HwObservation *observation = stage->observation;
  const HwSimulatorState *state = &observation->state;
  const double leaving = unfinished (observation, HW_EVENT_DEPARTURE);
  const double turned = unfinished (observation, HW_EVENT_LOSS);
  const double abandoning =
      observation->pace <= 0 && observation->event.kind == HW_EVENT_ABANDONMENT
          ? STILL_ABANDONMENT
          : unfinished (observation, HW_EVENT_ABANDONMENT);
  const int shown = MIN (state->n, stage->n_places);
  const gboolean dense = stage->pitch < LEAST_DISC;
  const int tagged = observation->tag.state == HW_TAG_PRESENT ? observation->tag.position
                     : observation->tag.state == HW_TAG_GONE && !observation->tag.gave_up
                             && observation->tag.number + 1 == state->departed
                         ? 0
                         : -1;

  if (dense && shown > stage->n_servers)
    {
      const double left = x_of (stage, shown + 0.5);

      hw_canvas_ink (canvas, HW_INK_TEXT, 0.7);
      cairo_rectangle (canvas->cr, left, stage->y - stage->radius, stage->front - left,
                       2 * stage->radius);
      cairo_fill (canvas->cr);
    }

  for (int position = 1; position <= shown; position++)
    {
      const double entering = position == state->n ? unfinished (observation, HW_EVENT_ARRIVAL) : 0;
      const gboolean at_gear = stage->columns * stage->rows > 1 && position <= stage->n_servers;
      double x = x_of (stage, position + leaving
                                  + (position >= observation->abandoned_position
                                             && position > stage->n_servers && observation->pace > 0
                                         ? abandoning
                                         : 0)),
             y = stage->y;
      Stage sized = *stage;

      if (at_gear)
        {
          const int n_idle = stage->n_servers - state->servers.busy;

          place_gear (stage,
                      position - 1
                          + (position > state->servers.busy - state->servers.draining ? n_idle : 0),
                      &x, &y);
          sized.radius = 0.17 * stage->cell;
        }
      if ((at_gear ? stage->cell >= LEAST_GEAR : !dense || position <= stage->n_servers)
          || position == tagged)
        draw_customer (&sized, x + (stage->box.x - x) * entering, y, position == tagged,
                       1 - 0.7 * entering);
    }

  if (leaving > 0)
    draw_customer (stage,
                   stage->server + (stage->columns - 1) * stage->cell / 2
                       + (1 - leaving) * 1.8 * stage->gear,
                   stage->y, tagged == 0, leaving);
  if (abandoning > 0)
    draw_abandonment (stage, abandoning);
  if (turned > 0)
    draw_customer (stage, stage->box.x + canvas->em, stage->y - (1 - turned) * 2 * canvas->em,
                   FALSE, turned);
}

void
hw_paint_queue (HwCanvas *canvas, HwBox box, gconstpointer data)
{
  const HwObservation *observation = data;
  const HwModel *model = &observation->model;
  const int n = observation->state.n;
  const int upper = MAX (hw_plot_last_landmark (model), hw_model_usual_servers (model));
  const double em = canvas->em;
  Stage stage = { canvas, observation, box, box.y + (box.height - 0.8 * em) / 2 };

  stage.n_places = MAX (upper + 8, upper * 3 / 2);
  if (model->pool.capacity > 0)
    stage.n_places = MIN (stage.n_places, model->pool.capacity);
  stage.gear = CLAMP (MIN (box.height / 2 - 1.2 * em, box.width / 12), em, 6 * em);
  stage.n_servers = observation->state.servers.ready + observation->state.servers.draining;
  stage.n_gears = count_gears (observation);
  if (hw_averages_count_servers (model))
    stage.n_places = MAX (stage.n_places, stage.n_gears + 8);
  arrange_gears (&stage, stage.n_gears);

  const double wider = (stage.columns - 1) * stage.cell / 2;

  stage.server = box.x + box.width - MAX (wider + 1.9 * stage.gear, NAME_REACH * em);
  stage.front = stage.server - wider - MAX (1.25 * stage.gear, 2.4 * em);
  stage.pitch = MAX (0.01, (stage.front - box.x - 3 * em)
                               / MAX (1, stage.n_places - hw_model_fewest_servers (model)));
  stage.pitch = MIN (stage.pitch, 1.5 * stage.gear);
  stage.radius =
      stage.pitch < LEAST_DISC ? 0.36 * stage.gear : MIN (0.4 * stage.pitch, 0.36 * stage.gear);

  hw_canvas_faint (canvas, 0.2);
  hw_canvas_line (canvas, box.x, stage.y, stage.front, stage.y);
  hw_canvas_stroke (canvas, 1, 2);
  draw_thresholds (&stage);
  draw_servers (&stage);
  draw_customers (&stage);

  g_autofree char *count =
      g_markup_printf_escaped ("<big><b><i>N</i> = %d</b></big>   <i>%s</i>", n,
                               observation->state.in_burst ? _ ("In a burst") : "");
  g_autofree char *more = g_strdup_printf ("<b>+%d</b>", n - stage.n_places);

  hw_canvas_ink (canvas, HW_INK_TEXT, 1);
  hw_canvas_text (canvas, count, box.x, box.y, 0, 0);
  if (n > stage.n_places)
    hw_canvas_text (canvas, more, box.x, stage.y, 0, 0.5);
  if (hw_averages_count_servers (model))
    hw_paint_controller (canvas, box.x, box.y + box.height - hw_canvas_row (canvas),
                         stage.server - wider - NAME_REACH * em, observation);
}

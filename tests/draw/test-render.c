/* Each shape is drawn where its data say, and nowhere else. The test finds those places by its own
 * arithmetic, from the corners of the frame, and reads the pixels there. */

#include <math.h>

#include "draw/hw-hatch.h"
#include "draw/hw-outline.h"
#include "draw/hw-render.h"
#include "support.h"

#define N_BAR_INKS 8 /* the others are only for lines */
#define WIDTH 900
#define HEIGHT 700
#define INK HW_INK_CATEGORY

static const HwStyle style = { "Sans", 24 };

/* Both axes run from 0 to 10, unless a test changes them before it draws. */
typedef struct
{
  HwFigure *figure;
  cairo_surface_t *image;
  HwBox box;
} Fixture;

static void
set_up (Fixture *fixture, gconstpointer data)
{
  fixture->figure = hw_figure_new (g_strdup ("Title"));
  fixture->figure->x = (HwAxis){ g_strdup ("x"), .to = 10, .exact = TRUE };
  fixture->figure->y = (HwAxis){ g_strdup ("y"), .to = 10, .exact = TRUE };
  fixture->image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
}

static void
tear_down (Fixture *fixture, gconstpointer data)
{
  hw_figure_unref (fixture->figure);
  cairo_surface_destroy (fixture->image);
}

static HwSeries *
add (Fixture *fixture, HwShape shape, const double (*points)[2], gsize count)
{
  HwSeries *series = hw_figure_add_series (fixture->figure, shape, INK, 0, NULL);

  for (gsize i = 0; i < count; i++)
    hw_series_add (series, points[i][0], points[i][1]);
  return series;
}

static void
draw (Fixture *fixture)
{
  cairo_t *cr = cairo_create (fixture->image);
  HwFrame frame = hw_frame_for (fixture->figure);

  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_paint (cr);
  hw_render (cr, fixture->figure, &frame, &style, (HwBox){ 0, 0, WIDTH, HEIGHT });
  cairo_destroy (cr);
  fixture->box = hw_frame_box (&frame);
  g_assert_cmpfloat (fixture->box.width * fixture->box.height, >, WIDTH * HEIGHT / 2.0);
}

static double
part_of (const HwAxis *axis, double value)
{
  return axis->log ? log (value / axis->from) / log (axis->to / axis->from)
                   : (value - axis->from) / (axis->to - axis->from);
}

/* @right and @up are in pixels. */
static guint32
colour_near (const Fixture *fixture, double x, double y, double right, double up)
{
  const HwBox box = fixture->box;

  return pixel_at (fixture->image, box.x + box.width * part_of (&fixture->figure->x, x) + right,
                   box.y + box.height * (1 - part_of (&fixture->figure->y, y)) - up);
}

static guint32
colour_at (const Fixture *fixture, double x, double y)
{
  return colour_near (fixture, x, y, 0, 0);
}

#define assert_ink(colour) g_assert_cmphex (colour, ==, hw_style_colour (&style, INK))
#define assert_blank(colour) g_assert_cmphex (colour, ==, 0xffffff)
#define assert_dark(colour) g_assert_cmphex ((colour) >> 16, <, 0x90)

static void
test_line (Fixture *fixture, gconstpointer data)
{
  add (fixture, HW_SHAPE_LINE,
       (const double[][2]){ { 0, 1 }, { 4, 9 }, { 6, 5 }, { 7, NAN }, { 8, 5 }, { 12, 1 } }, 6);
  draw (fixture);
  assert_ink (colour_at (fixture, 1.25, 3.5));
  assert_ink (colour_at (fixture, 5.25, 6.5));
  assert_ink (colour_at (fixture, 9.5, 3.5));
  assert_blank (colour_near (fixture, 1.25, 3.5, 6, 0));
  assert_blank (colour_near (fixture, 7, 5, 0, 1.5)); /* the break */
  assert_blank (colour_at (fixture, 10.2, 2.8));      /* beyond the frame */
}

static void
test_unknown_interval (Fixture *fixture, gconstpointer data)
{
  HwSeries *line = add (fixture, HW_SHAPE_LINE, NULL, 0);

  line->estimated = TRUE;
  hw_series_add (line, 0, 8)->error = 1;
  hw_series_add (line, 5, 1)->error = NAN;
  hw_series_add (line, 10, 8)->error = 1;
  draw (fixture);
  g_assert_cmphex (colour_at (fixture, 0.5, 6.7), !=, 0xffffff);
  assert_blank (colour_at (fixture, 5.3, 8.3));
}

/* The two have one colour, so only a halo can part them. */
static void
test_line_over_bars (Fixture *fixture, gconstpointer data)
{
  guint32 reddest = 0;

  add (fixture, HW_SHAPE_BARS, (const double[][2]){ { 5, 9 } }, 1)->width = 1;
  add (fixture, HW_SHAPE_LINE, (const double[][2]){ { 0, 5 }, { 10, 5 } }, 2);
  draw (fixture);
  assert_ink (colour_at (fixture, 5, 5));
  assert_ink (colour_near (fixture, 5, 5, 0, 8));
  for (int up = 1; up < 8; up++)
    reddest = MAX (reddest, colour_near (fixture, 5, 5, 0, up) >> 16);
  g_assert_cmphex (reddest, >, 0x90);
}

/* Between its dashes, the top of a bar stays whole. */
static void
test_dashes_over_bars (Fixture *fixture, gconstpointer data)
{
  int n_whole = 0;

  add (fixture, HW_SHAPE_BARS, (const double[][2]){ { 5, 5 } }, 1)->width = 4;

  HwSeries *line = add (fixture, HW_SHAPE_LINE, (const double[][2]){ { 0, 5 }, { 10, 5 } }, 2);

  line->ink = HW_INK_TEXT;
  line->pattern = 7;
  draw (fixture);
  for (int right = -100; right < 100; right++)
    n_whole += colour_near (fixture, 5, 5, right, -1.5) == hw_style_colour (&style, INK);
  g_assert_cmpint (n_whole, >, 50);
  g_assert_cmpint (n_whole, <, 180);
}

static void
test_log_line (Fixture *fixture, gconstpointer data)
{
  fixture->figure->x.from = fixture->figure->y.from = 1e-3;
  fixture->figure->x.log = fixture->figure->y.log = TRUE;
  add (fixture, HW_SHAPE_LINE, (const double[][2]){ { 1e-3, 10 }, { 10, 1e-3 } }, 2);
  draw (fixture);
  assert_ink (colour_at (fixture, 0.05, 0.2));
  assert_blank (colour_at (fixture, 5, 5));
}

static void
test_area (Fixture *fixture, gconstpointer data)
{
  add (fixture, HW_SHAPE_AREA, (const double[][2]){ { 2, 3 }, { 8, 9 } }, 2);
  draw (fixture);

  const guint32 tint = colour_at (fixture, 5, 0.5);

  g_assert_cmphex (tint >> 16, <, (tint & 0xff) - 20); /* blue, not grey */
  g_assert_cmphex (colour_at (fixture, 5.5, 6.3), ==, tint);
  assert_blank (colour_at (fixture, 5.5, 6.7));
  assert_blank (colour_at (fixture, 1.9, 0.5));
  assert_blank (colour_at (fixture, 8.1, 0.5));
}

static void
test_bars (Fixture *fixture, gconstpointer data)
{
  HwSeries *stacked = add (fixture, HW_SHAPE_BARS, (const double[][2]){ { 2, 6.5 } }, 1);
  HwSeries *shifted = add (fixture, HW_SHAPE_BARS, (const double[][2]){ { 8, 3.5 } }, 1);

  hw_series_add (stacked, 5, 8.5)->base = 4.5;
  shifted->width = shifted->shift = 0.5;
  draw (fixture);

  assert_ink (colour_at (fixture, 1.65, 0.1));
  assert_ink (colour_at (fixture, 2.35, 6.45));
  assert_blank (colour_at (fixture, 2, 6.55));
  assert_blank (colour_at (fixture, 2.55, 3.5));
  assert_ink (colour_at (fixture, 5, 4.55));
  assert_blank (colour_at (fixture, 5, 4.45));
  assert_ink (colour_at (fixture, 8.5, 3.4));
  assert_blank (colour_at (fixture, 8.2, 3.4));
}

static void
test_merged_bars (Fixture *fixture, gconstpointer data)
{
  HwSeries *bars = add (fixture, HW_SHAPE_BARS, NULL, 0);

  fixture->figure->x.to = 1000;
  for (int n = 100; n <= 900; n++)
    hw_series_add (bars, n, n / 100.0);
  draw (fixture);
  assert_ink (colour_at (fixture, 550, 5.4));
  assert_blank (colour_at (fixture, 550, 5.7));
  assert_blank (colour_at (fixture, 920, 0.5));
}

static void
test_lone_bar (Fixture *fixture, gconstpointer data)
{
  fixture->figure->x.to = 100000;
  hw_series_add (add (fixture, HW_SHAPE_BARS, NULL, 0), 50000, 8);
  draw (fixture);
  assert_ink (colour_at (fixture, 50150, 4.5));
  assert_blank (colour_at (fixture, 53000, 4.5));
}

static void
test_dots (Fixture *fixture, gconstpointer data)
{
  add (fixture, HW_SHAPE_DOTS, (const double[][2]){ { 2, 2.5 }, { 8, 8.5 } }, 2);
  draw (fixture);
  assert_ink (colour_at (fixture, 2, 2.5));
  assert_ink (colour_at (fixture, 8, 8.5));
  assert_blank (colour_at (fixture, 5, 5.5));
}

static void
test_arrow (Fixture *fixture, gconstpointer data)
{
  add (fixture, HW_SHAPE_ARROW, (const double[][2]){ { 3, 1.5 }, { 3, 8.5 } }, 2);
  draw (fixture);
  assert_dark (colour_at (fixture, 3, 4.5));
  assert_dark (colour_near (fixture, 3, 8.5, 3, -9)); /* the head */
  assert_blank (colour_near (fixture, 3, 1.5, 3, 9));
  assert_blank (colour_at (fixture, 3, 8.7));
}

static void
test_ring_and_star (Fixture *fixture, gconstpointer data)
{
  add (fixture, HW_SHAPE_RING, (const double[][2]){ { 3, 6.5 } }, 1);
  add (fixture, HW_SHAPE_STAR, (const double[][2]){ { 7, 2.5 } }, 1);
  draw (fixture);
  assert_blank (colour_at (fixture, 3, 6.5));
  assert_ink (colour_near (fixture, 3, 6.5, style.em / 2, 0));
  assert_ink (colour_near (fixture, 3, 6.5, 0, -style.em / 2));
  assert_ink (colour_at (fixture, 7, 2.5));
  assert_ink (colour_near (fixture, 7, 2.5, 0, 9));    /* a point of the star */
  assert_blank (colour_near (fixture, 7, 2.5, 0, -9)); /* and the notch opposite */
}

static void
test_markers_and_bands (Fixture *fixture, gconstpointer data)
{
  g_array_append_vals (fixture->figure->bands, &(HwBand){ 1, 3 }, 1);
  hw_figure_add_marker (fixture->figure, (HwMarker){ 7, g_strdup ("a"), .handle = 1 });
  draw (fixture);
  g_assert_cmphex (colour_at (fixture, 2.9, 4.5), <, 0xf8f8f8);
  assert_blank (colour_at (fixture, 3.1, 4.5));
  assert_dark (colour_at (fixture, 7, 4.5));
  assert_blank (colour_at (fixture, 7.1, 4.5));
}

static void
test_heat (Fixture *fixture, gconstpointer data)
{
  HwHeat *heat = fixture->figure->heat = hw_heat_new (9, 5, g_strdup ("z"));

  heat->struck = g_new0 (guint8, 9 * 5);
  heat->values[hw_heat_index (heat, (HwCell){ 7, 2 })] = 1;
  heat->values[hw_heat_index (heat, (HwCell){ 2, 5 })] = 2;
  heat->values[hw_heat_index (heat, (HwCell){ 4, 4 })] = 2;
  heat->struck[hw_heat_index (heat, (HwCell){ 4, 4 })] = TRUE;
  hw_heat_colour (heat, (HwCell){ 1, 1 }, (HwCell){ 9, 5 }, FALSE);
  draw (fixture);
  g_assert_cmphex (colour_at (fixture, 7.4, 1.6), ==, 0xfde725); /* the ends of viridis */
  g_assert_cmphex (colour_at (fixture, 1.6, 5.4), ==, 0x440154);
  g_assert_cmphex (colour_at (fixture, 4.3, 4.3) & 0xff00, >, 0x4000); /* faded */
  assert_blank (colour_at (fixture, 7.6, 1.6));
  assert_blank (colour_at (fixture, 1.6, 5.6));
}

static void
test_signs (Fixture *fixture, gconstpointer data)
{
  HwSeries *line =
      add (fixture, HW_SHAPE_LINE, (const double[][2]){ { 6, 3.5 }, { 10, 3.5 }, { 20, 3.5 } }, 3);

  line->extent = hw_span (6, 20);
  add (fixture, HW_SHAPE_BARS, (const double[][2]){ { 2, 15 }, { 4, 9.99 } }, 2);
  draw (fixture);
  assert_ink (colour_near (fixture, 10, 3.5, 3, 4));

  /* The halo of the sign on a bar that is cut. */
  g_assert_cmphex (colour_near (fixture, 2, 10, 0, -0.45 * style.em - 1) >> 16, >, 0xc0);
  assert_ink (colour_near (fixture, 4, 10, 0, -0.45 * style.em - 1));
}

/* In grey, any two bars differ in a good part of their area, and neighbours in their tone too. */
static void
test_greyscale (Fixture *fixture, gconstpointer data)
{
  enum
  {
    SIDE = 40,
    AREA = SIDE * SIDE
  };
  g_autofree double (*greys)[AREA] = g_malloc (N_BAR_INKS * sizeof *greys);
  double tones[N_BAR_INKS] = { 0 };

  for (int m = 0; m < N_BAR_INKS; m++)
    {
      g_ptr_array_set_size (fixture->figure->series, 0);
      hw_series_add (
          hw_figure_add_series (fixture->figure, HW_SHAPE_BARS, HW_INK_CATEGORY + m, m, NULL), 5,
          9);
      draw (fixture);
      for (int i = 0; i < AREA; i++)
        {
          const int row = i / SIDE;
          const guint32 colour = colour_near (fixture, 4.75, 5, i % SIDE, row);

          greys[m][i] =
              0.2126 * (colour >> 16) + 0.7152 * (colour >> 8 & 0xff) + 0.0722 * (colour & 0xff);
          tones[m] += greys[m][i] / AREA;
        }

      for (int other = 0; other < m; other++)
        {
          int different = 0;

          for (int i = 0; i < AREA; i++)
            different += fabs (greys[m][i] - tones[m] - greys[other][i] + tones[other]) > 20;
          g_assert_cmpint (different, >, AREA / 10);
        }
      if (m > 0)
        g_assert_cmpfloat (fabs (tones[m] - tones[m - 1]), >, 40);
    }
}

/* The share of the paper that a ruling covers, inside a square. Outside, it covers none. */
static double
ruled_share (int pattern, int screen_scale)
{
  const int side = 240;
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, side + 20, side);
  cairo_t *cr = cairo_create (image);
  HwCanvas canvas;
  double inside = 0;

  hw_canvas_init (&canvas, cr, &(HwStyle){ "Sans", 33.3, .screen_scale = screen_scale });
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_rectangle (cr, 0, 0, side, side);
  hw_hatch (&canvas, (HwBox){ 0, 0, side, side }, pattern);
  for (int y = 0; y < side; y++)
    {
      for (int x = 0; x < side; x++)
        inside += (pixel_at (image, x, y) & 0xff) / 255.0;
      g_assert_cmphex (pixel_at (image, side + 10, y), ==, 0);
    }
  hw_canvas_clear (&canvas);
  cairo_destroy (cr);
  cairo_surface_destroy (image);
  return inside / side / side;
}

/* The screen rules with a tile, and files with lines. */
static void
test_rulings_agree (void)
{
  for (int pattern = 1; pattern <= 7; pattern++)
    for (int scale = 1; scale <= 2; scale++)
      {
        g_assert_cmpfloat (ruled_share (pattern, 0), >, 0.1);
        assert_close (ruled_share (pattern, scale), ruled_share (pattern, 0), 0, 0.05);
      }
}

/* Loops run with the inside on their left, so their signed areas add up to the number of cells, and
 * their lengths to that of the sides between inside and outside. */
static void
test_outline (void)
{
  enum
  {
    SIDE = 7
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < 200; round++)
    {
      g_autoptr (HwFigure) figure = hw_figure_new (NULL);
      HwSeries *series = hw_figure_add_series (figure, HW_SHAPE_OUTLINE, INK, 0, NULL);
      guint8 inside[SIDE * SIDE];
      double area = 0, length = 0;

      figure->heat = hw_heat_new (SIDE, SIDE, NULL);
      for (int i = 0; i < SIDE * SIDE; i++)
        if ((inside[i] = g_rand_int_range (random, 0, 200) < round))
          {
            area -= 1;
            length -= 4 - 2 * (i % SIDE > 0 && inside[i - 1]) - 2 * (i >= SIDE && inside[i - SIDE]);
          }
      hw_outline_trace (series, figure->heat, inside);
      for (guint i = 1; i < series->samples->len; i++)
        {
          const HwSample *a = hw_series_sample (series, i - 1), *b = hw_series_sample (series, i);

          area += isnan (a->y + b->y) ? 0 : (a->x * b->y - b->x * a->y) / 2;
          length += isnan (a->y + b->y) ? 0 : hypot (b->x - a->x, b->y - a->y);
        }
      g_assert_cmpfloat (area, ==, 0);
      g_assert_cmpfloat (length, ==, 0);
    }
}

/* The axes are in minutes. */
static void
test_clock_ticks (void)
{
  static const struct
  {
    const char *zero;
    double from, to;
    const char *labels; /* the title, and about five ticks */
  } cases[] = {
    { "08:47", 0, 120, "Time of day|09:00|09:30|10:00|10:30" },
    { "08:47:05", 0, 1, "Time of day|08:47:15|08:47:30|08:47:45|08:48:00" },
    { "00:00", 0, 1440, "Time of day|00:00|06:00|12:00|18:00|00:00" },
    { "00:00", 0, 5760, "Time of day|Day 1|Day 2|Day 3|Day 4|Day 5" },
    { "Mon 00:00", 0, 10080, "Time, from Mon|Mon|Wed|Fri|Sun" },
    { "2026-03-02 08:00", 2160, 2700, "Time, from 3 Mar 2026|20:00|22:00|4 Mar|02:00|04:00" },
    { "2026-03-02 08:00", 0, 43200, "Time, from 2 Mar 2026|9 Mar|16 Mar|23 Mar|30 Mar" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HwFigure) figure = hw_figure_new (g_strdup (""));
      HwAxisClock clock = { .unit = 60 };

      g_assert_true (hw_clock_parse (cases[i].zero, &clock.zero, NULL));
      figure->x = (HwAxis){ .from = cases[i].from, cases[i].to, .exact = TRUE };
      hw_axis_set_clock (&figure->x, clock);

      const HwFrame frame = hw_frame_for (figure);
      const HwTicks ticks = hw_scale_ticks (&frame.x, 5);
      g_autoptr (GString) labels = g_string_new (figure->x.title);

      for (int k = 0; k < ticks.count; k++)
        {
          g_autofree char *label = hw_ticks_label (&ticks, k);

          g_string_append_printf (labels, "|%s", label);
        }
      g_assert_cmpstr (labels->str, ==, cases[i].labels);
    }
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*run) (Fixture *fixture, gconstpointer data);
  } tests[] = {
    { "/render/line", test_line },
    { "/render/line-over-bars", test_line_over_bars },
    { "/render/dashes-over-bars", test_dashes_over_bars },
    { "/render/log-line", test_log_line },
    { "/render/area", test_area },
    { "/render/bars", test_bars },
    { "/render/merged-bars", test_merged_bars },
    { "/render/lone-bar", test_lone_bar },
    { "/render/dots", test_dots },
    { "/render/unknown-interval", test_unknown_interval },
    { "/render/arrow", test_arrow },
    { "/render/ring-and-star", test_ring_and_star },
    { "/render/markers-and-bands", test_markers_and_bands },
    { "/render/heat", test_heat },
    { "/render/signs", test_signs },
    { "/render/greyscale", test_greyscale },
  };

  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  g_test_add_func ("/render/rulings-agree", test_rulings_agree);
  g_test_add_func ("/render/outline", test_outline);
  g_test_add_func ("/render/clock-ticks", test_clock_ticks);
  return g_test_run ();
}

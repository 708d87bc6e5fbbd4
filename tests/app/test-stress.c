/* Ten thousand random changes across all pages and lessons.  */

#include <malloc.h>
#include <math.h>

#include "app/plots/hw-exporter.h"
#include "driver.h"
#include "model/hw-model-edit.h"
#include "model/hw-traffic-edit.h"
#include "scenario/hw-field.h"
#include "support.h"

#define N_CHANGES 10000
#define MAX_GROWTH ((4 << 20) / 3) /* bytes, over a third of them */

static const char *const pages[] = { "explore",  "optimize", "over-time",
                                     "simulate", "paper",    "replay" };

/* Present only under AddressSanitizer, which replaces malloc(). */
size_t __sanitizer_get_current_allocated_bytes (void) __attribute__ ((weak));

static int
pick (GRand *random, int count)
{
  return g_rand_int_range (random, 0, count);
}

static void
change_scenario (HwDocument *document, GRand *random)
{
  HwScenario *scenario = hw_document_dup_scenario (document);
  HwModel model = scenario->model;
  static const HwParameter usual[] = { HW_PARAMETER_LAMBDA, HW_PARAMETER_RHO, HW_PARAMETER_UPPER,
                                       HW_PARAMETER_LOWER, HW_PARAMETER_CAPACITY };
  const HwParameter parameter = pick (random, 8) == 0 ? (HwParameter) pick (random, HW_N_PARAMETERS)
                                                      : usual[pick (random, G_N_ELEMENTS (usual))];
  const int index = pick (random, model.pool.n_levels - (parameter != HW_PARAMETER_RHO));
  const double real = exp (g_rand_double_range (random, -2.5, 1.5));

  switch (pick (random, 14))
    {
    case 0:
      if (model.pool.n_levels < HW_MAX_LEVELS)
        hw_model_add_level (&model);
      break;
    case 1:
    case 2:
      if (model.pool.n_levels > 2)
        hw_model_remove_level (&model);
      break;
    case 3:
      scenario->plots[pick (random, 2)] = (HwPlotSpec){ (HwPlotKind) pick (random, HW_PLOT_STAY_4),
                                                        (HwView) pick (random, 3),
                                                        pick (random, 2),
                                                        pick (random, 2),
                                                        pick (random, 2),
                                                        pick (random, 2),
                                                        .vary = "upper" };
      break;
    case 4:
      if (scenario->n_pins > pick (random, HW_MAX_PINS))
        hw_scenario_remove_pin (scenario, pick (random, scenario->n_pins));
      else
        hw_scenario_add_pin (scenario, &model, "<b>&");
      break;
    case 5:
      scenario->promise = (HwPromise){ pick (random, 2) * 0.9, 10 * real };
      scenario->costs.holding = pick (random, 3) * real;
      scenario->max_upper = 1 + pick (random, 25);
      scenario->plots[HW_SLOT_MAP + pick (random, 3)].measure =
          (HwMeasure) pick (random, HW_MEASURE_TIME_SHARE + 12);
      scenario->mark = (HwMark){ real < 1, real };
      scenario->plots[pick (random, HW_N_SLOTS)].x_range =
          (HwSpan){ real, 20 * real, pick (random, 2), pick (random, 2) };
      scenario->plots[pick (random, HW_N_SLOTS)].y_range =
          (HwSpan){ real / 100, real, pick (random, 2), pick (random, 2) };
      break;
    case 6:
      scenario->traffic =
          hw_traffic_pattern ((HwPattern) pick (random, HW_PATTERN_DAY + 1), &model);
      scenario->traffic.backlog = (HwCount){ pick (random, 2), 0 };
      scenario->traffic.backlog.value = scenario->traffic.backlog.is_set * pick (random, 300);
      scenario->until = pick (random, 2) * 10 * real;
      scenario->moment = real;
      scenario->max_loss = MIN (1, real);
      scenario->plots[HW_SLOT_SERVICE].kind = (HwPlotKind) (HW_PLOT_LEVELS + pick (random, 3));
      scenario->plots[HW_SLOT_MAP].pair = pick (random, hw_model_top (&model));
      hw_scenario_set_found (scenario, (HwCount){ pick (random, 2), pick (random, 20) });
      break;
    case 7:
      if (pick (random, 4) == 0)
        hw_model_move (&model, (HwParameter) (HW_PARAMETER_SERVICE_CV + pick (random, 3)), 0,
                       pick (random, 3) * real);
      else if (pick (random, 4) == 0)
        hw_model_move (&model, HW_PARAMETER_UPPER, hw_model_top (&model) - 1,
                       250 + pick (random, 100));
      break;
    default:
      hw_model_move (&model, parameter, index,
                     parameter == HW_PARAMETER_LAMBDA || parameter == HW_PARAMETER_RHO
                             || parameter == HW_PARAMETER_SERVICE_TIME
                         ? real
                     : parameter == HW_PARAMETER_FIXED
                         ? pick (random, 3) - 1
                         : pick (random, 4)
                               * pick (random, parameter == HW_PARAMETER_SERVERS
                                                       || hw_parameter_info (parameter)->is_real
                                                   ? 2
                                                   : 12));
    }
  hw_scenario_set_model (scenario, &model);
  hw_document_commit (document, scenario, NULL);
}

static void
teach (HwWindow *window, GRand *random)
{
  const int kind = pick (random, 9);

  if (!hw_lesson_panel_is_teaching (window->lessons))
    {
      g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

      gtk_widget_set_visible (GTK_WIDGET (window->lessons), TRUE);
      hw_lesson_panel_start (window->lessons, lessons->pdata[pick (random, (int) lessons->len)]);
    }
  else if (kind < 3)
    hw_lesson_panel_leave (window->lessons);
  else
    hw_lesson_panel_click (window->lessons, kind >= 5);
}

/* The button is there if the scenario has a log. A click by signal leaves no time for a frame. */
static void
press_from_log (HwWindow *window)
{
  GtkWidget *button = driver_child (driver_child (window->sidebar, "course"), "from_log");

  if (gtk_widget_get_visible (button))
    g_signal_emit_by_name (button, "clicked");
}

static void
act (HwWindow *window, GRand *random)
{
  const int kind = pick (random, 100);

  if (kind < 3)
    driver_show_page (window, pages[pick (random, G_N_ELEMENTS (pages))]);
  else if (kind < 13)
    driver_act (window, kind < 10 ? "win.undo" : "win.redo", NULL);
  else if (kind < 14)
    gtk_toggle_button_set_active (driver_child (window->explore, "more"), pick (random, 2));
  else if (kind < 15)
    gtk_toggle_button_set_active (driver_child (window->simulate, "play"), pick (random, 2));
  else if (kind < 16)
    driver_act (window, "win.example",
                pick (random, 3) > 0 ? "canteen.highwater" : "processor.highwater");
  else if (kind < 18 || (kind < 40 && hw_lesson_panel_is_teaching (window->lessons)))
    teach (window, random);
  else if (kind >= 98)
    press_from_log (window);
  else
    change_scenario (window->document, random);
}

static void
export_states (HwWindow *window, HwRunner *exporter, HwFormat format, const char *path)
{
  const HwPlotSpec spec = hw_plot_spec (HW_PLOT_STATES);
  HwExportOptions options = hw_export_defaults ();

  options.format = format;
  hw_runner_submit (exporter, hw_export_request_new (
                                  hw_plot_source_new (hw_document_get (window->document), &spec, 1),
                                  &options, path));
}

static gint64
bytes_in_use (void)
{
  if (__sanitizer_get_current_allocated_bytes != NULL)
    return (gint64) __sanitizer_get_current_allocated_bytes ();
  return (gint64) (mallinfo2 ().uordblks + mallinfo2 ().hblkhd);
}

/* Returns the memory in use afterwards, with every page back on the default scenario. */
static gint64
make_changes (HwWindow *window, GRand *random, int n_changes)
{
  HwRunner *exporter = hw_exporter_new (GTK_WIDGET (window->explore));
  g_autofree char *path = scratch_path ("stress");

  for (int i = 0; i < n_changes; i++)
    {
      act (window, random);
      if (i % 250 == 0)
        export_states (window, exporter, (HwFormat) pick (random, HW_N_FORMATS), path);
      if (i % 25 == 0)
        driver_await_frame (window);
    }

  HwScenario *usual = hw_scenario_new ();

  hw_lesson_panel_leave (window->lessons);

  give_log (usual);
  hw_document_replace (window->document, usual);

  /* Later changes overtake most random presses, so one is seen through. */
  press_from_log (window);
  await (driver_scenario (window)->traffic.n_steps > 0
         && !hw_document_shows_surge (window->document));
  driver_act (window, "win.undo", NULL);
  for (gsize i = G_N_ELEMENTS (pages); i > 0; i--)
    {
      driver_show_page (window, pages[i - 1]);
      driver_settle (window);
    }
  g_assert_nonnull (driver_label (window->explore, "24.96%")); /* the paper's Table 5 */
  g_assert_true (g_file_test (path, G_FILE_TEST_IS_REGULAR));
  hw_runner_dismiss (&exporter);
  return bytes_in_use ();
}

/* Memory is measured while the window lives, since closing it would free whatever it hoards. A leak
 * grows in every round, while the libraries have costs of megabytes that come once, at any time. */
static void
test_stress (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (8);
  HwWindow *window = driver_open ();
  gint64 used[3];

  for (int i = 0; i < 3; i++)
    used[i] = make_changes (window, random, scaled_rounds (N_CHANGES / 3));

  const gint64 growth = MIN (used[1] - used[0], used[2] - used[1]);

  g_printerr ("growth: %" G_GINT64_FORMAT " bytes\n", growth);
  g_assert_cmpint (growth, <, MAX_GROWTH);

  /* This comes last, because large type fills Cairo's glyph cache by megabytes, at random. */
  for (int i = 0; i < 3; i++)
    {
      driver_act (window, "win.present", NULL);
      make_changes (window, random, scaled_rounds (N_CHANGES / 30));
    }

  /* It is closed in mid-solve, and while the log is read. */
  hw_runner_hold_after (hw_page_get_runner (window->explore), 0);
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, HW_MAX_UPPER, NULL);
  press_from_log (window);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/stress", test_stress);
  return g_test_run ();
}

/* Lessons and presentation mode. */

#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-number-entry.h"
#include "driver.h"
#include "model/hw-model-edit.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

static void
open_lesson (HwWindow *window, const char *title)
{
  if (!gtk_widget_get_visible (GTK_WIDGET (window->lessons)))
    driver_xdotool ("key F1");
  await (driver_label (window->lessons, title) != NULL);

  GtkWidget *row = gtk_widget_get_parent (driver_label (window->lessons, title));

  gtk_widget_grab_focus (row);
  driver_xdotool ("key Return");
  await (hw_lesson_panel_is_teaching (window->lessons));
  driver_settle (window);
}

static void
choose (HwWindow *window, int choice)
{
  await (driver_label (window->lessons, "Show the Answer") != NULL);
  driver_await_frame (window);
  driver_click (driver_find (driver_child (window->lessons, "choices"), GTK_TYPE_BUTTON, choice));
}

static void
click_and_await (HwWindow *window, const char *button, const char *text)
{
  driver_await_frame (window);
  driver_click (driver_child (window->lessons, button));
  await (driver_label (window->lessons, text) != NULL);
  driver_settle (window);
}

/* With the arrow keys, on each slider that is free. */
static void
solve_challenge (HwWindow *window, const HwStep *step)
{
  g_assert_nonnull (driver_label (window->lessons, "✗"));
  hw_document_move (window->document, HW_PARAMETER_RHO, 1, 0.1, NULL);
  g_assert_true (hw_model_equal (&driver_scenario (window)->model, &step->before->model));
  g_assert_false (gtk_widget_is_sensitive (driver_find (window->sidebar, GTK_TYPE_SCALE, 0)));
  g_assert_false (
      gtk_widget_is_sensitive (driver_child (driver_child (window->sidebar, "traffic"), "lambda")));

  if (hw_stage_frees (&step->stage, HW_PARAMETER_SERVERS, 0))
    hw_document_move (window->document, HW_PARAMETER_SERVERS, 0, step->after->model.pool.servers[0],
                      NULL);
  for (HwParameter parameter = HW_PARAMETER_UPPER; parameter <= HW_PARAMETER_LOWER; parameter++)
    for (double now; (now = hw_model_get (&driver_scenario (window)->model, parameter, 0))
                     > hw_model_get (&step->after->model, parameter, 0);)
      {
        g_assert_true (gtk_widget_grab_focus (driver_find (
            window->sidebar, GTK_TYPE_SCALE, parameter == HW_PARAMETER_UPPER ? 2 : 3)));
        driver_xdotool ("key Left");
        await (hw_model_get (&driver_scenario (window)->model, parameter, 0) < now);
      }
  await (driver_label (window->lessons, "✓ Goal met") != NULL);
}

static void
type_answer (HwWindow *window, const HwStep *step)
{
  g_autoptr (HwWorkedStep) worked = hw_step_work (step, NULL, NULL);
  g_autofree char *number = hw_number_short (worked->right.value, 3);

  driver_type (driver_child (window->lessons, "typed"), number);
}

static void
test_lessons (void)
{
  HwWindow *window = driver_open ();
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 17, NULL);
  for (guint i = 0; i < lessons->len; i++)
    {
      const HwLesson *lesson = lessons->pdata[i];

      open_lesson (window, lesson->title);
      for (guint k = 0; k < lesson->steps->len; k++)
        {
          const HwStep *step = lesson->steps->pdata[k];

          await (driver_label (window->lessons, "Show the Answer") != NULL);
          g_assert_true (hw_scenario_equal (driver_scenario (window), step->before));
          if (step->goal.count > 0)
            solve_challenge (window, step);
          else if (step->is_typed)
            type_answer (window, step);
          else
            choose (window, step->correct);
          if (step->stage.script.follows)
            { /* The experiment comes first. */
              driver_settle (window);
              g_assert_false (gtk_widget_get_mapped (driver_child (window->lessons, "outcome")));
              driver_click (driver_child (window->lessons, "next"));
            }
          await (driver_label (driver_child (window->lessons, "outcome"), "✓") != NULL);
          driver_settle (window);
          g_assert_null (driver_label (window->lessons, "{"));
          driver_click (driver_child (window->lessons, "next"));
          await (!gtk_widget_get_mapped (driver_child (window->lessons, "outcome")));
        }
      g_assert_cmpint (driver_scenario (window)->model.policy.upper[0], ==, 17);
      g_assert_true (hw_document_can_undo (window->document));
      assert_contains (
          gtk_label_get_text (GTK_LABEL (driver_label (window->lessons, lesson->title))), "✓");
    }
  driver_close (window);
}

static void
test_replies (void)
{
  HwWindow *window = driver_open ();

  open_lesson (window, "The cheapest policy");
  driver_act (window, "win.page", "optimize");
  await (driver_label (window->optimize, "Hidden until") != NULL);
  g_assert_null (driver_label (window->optimize, "Best"));
  g_assert_nonnull (
      hw_plot_view_get_figure (driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0))->notice);

  choose (window, 0);
  await (driver_label (window->lessons, "✗ You chose: A)\u00a0Running") != NULL
         && driver_label (window->optimize, "Best") != NULL);
  g_assert_nonnull (driver_label (window->lessons, "The work must be done"));
  await (driver_label (window->optimize, "8.25") != NULL); /* the row of the policy before */
  click_and_await (window, "next", "Step 2 of");
  click_and_await (window, "back", "You chose: A)\u00a0Running");
  click_and_await (window, "next", "Step 2 of");
  click_and_await (window, "next", "The answer: C)\u00a0They merge");

  driver_xdotool ("key F1");
  await (!gtk_widget_get_visible (GTK_WIDGET (window->lessons)));
  g_assert_true (hw_document_is_aside (window->document));
  driver_xdotool ("key F1");
  await (driver_label (window->lessons, "They merge") != NULL);

  hw_lesson_panel_leave (window->lessons);
  await (driver_label (window->lessons, "2/4") != NULL);
  open_lesson (window, "The cheapest policy");
  g_assert_nonnull (driver_label (window->lessons, "Step 3 of"));
  driver_act (window->lessons, "lesson.start-over", NULL);
  await (driver_label (window->lessons, "Step 1 of") != NULL
         && driver_label (window->lessons, "Show the Answer") != NULL);
  driver_close (window);
}

static double
seed_of (HwWindow *window)
{
  return hw_number_entry_get_value (driver_child (window->simulate, "seed"));
}

static void
test_demonstration (void)
{
  HwWindow *window = driver_open ();
  GtkToggleButton *play = driver_child (window->simulate, "play");
  GtkWidget *step = gtk_widget_get_next_sibling (GTK_WIDGET (play)),
            *reset = gtk_widget_get_next_sibling (step);
  const double first = seed_of (window);

  /* Each run has a fresh seed, until one is typed. */
  driver_act (window, "win.page", "simulate");
  driver_settle (window);
  for (int i = 0; i < 3 && seed_of (window) == first; i++)
    g_signal_emit_by_name (reset, "clicked");
  g_assert_cmpfloat (seed_of (window), !=, first);
  driver_type (driver_child (window->simulate, "seed"), "77");
  await (seed_of (window) == 77);
  g_signal_emit_by_name (reset, "clicked");
  g_assert_cmpfloat (seed_of (window), ==, 77);
  driver_click (step);
  await (driver_label (window->simulate, "A customer arrives, and N rises to 1.") != NULL);

  gtk_adjustment_set_value (driver_child (window->simulate, "speed"), 5);
  open_lesson (window, "Those behind you");
  g_assert_nonnull (driver_label (window->simulate, "2/s"));
  g_assert_cmpstr (gtk_label_get_label (driver_child (window->simulate, "status")), ==, "");
  driver_click (play);
  await (driver_label (window->simulate, "with 0 behind") != NULL
         && !gtk_toggle_button_get_active (play));
  driver_press (window->simulate, "Burst");
  await (driver_label (window->simulate, "instead of") != NULL
         && !gtk_toggle_button_get_active (play));
  driver_close (window);
}

static void
test_presentation (void)
{
  HwWindow *window = driver_open ();

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window))
         && !gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));

  /* A clicker turns pages, and leaves the model alone. */
  driver_xdotool ("key Next Next Next Prior");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->over_time)));
  g_assert_false (hw_document_can_undo (window->document));

  gtk_widget_grab_focus (driver_find (window->presentation_bar, GTK_TYPE_SCALE, 3));
  driver_xdotool ("key Left");
  await (driver_scenario (window)->model.policy.lower[0] == 4);
  driver_click (driver_find (window->presentation_bar, GTK_TYPE_MENU_BUTTON, 0));
  driver_press (window->presentation_bar, "Simulate");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->simulate)));
  driver_settle (window);
  g_assert_null (driver_find (window->simulate, HW_TYPE_PLOT_VIEW, 2));
  driver_xdotool ("key space");
  await (gtk_toggle_button_get_active (driver_child (window->simulate, "play")));
  gtk_widget_grab_focus (driver_find (window->presentation_bar, HW_TYPE_NUMBER_ENTRY, 0));
  driver_xdotool ("key space");
  await (!gtk_toggle_button_get_active (driver_child (window->simulate, "play")));

  open_lesson (window, "The last few percent");
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "The answer: C)\u00a0Nine") != NULL);
  driver_xdotool ("key Prior");
  await (driver_label (window->lessons, "Nine times") != NULL
         && driver_label (window->lessons, "The answer") == NULL);
  for (int step = 0; step < 3; step++)
    {
      driver_settle (window);
      driver_xdotool ("key Next");
      await (driver_label (window->lessons, "The answer") != NULL);
      driver_settle (window);
      while (driver_label (window->lessons, "The answer") != NULL)
        {
          hw_lesson_panel_click (window->lessons, TRUE);
          driver_settle (window);
        }
    }
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "Compare the first two") != NULL);

  /* A rehearsal leaves no answers. */
  hw_lesson_panel_leave (window->lessons);
  open_lesson (window, "The last few percent");
  g_assert_null (driver_label (window->lessons, "The answer"));
  driver_xdotool ("key Escape");
  await (!gtk_window_is_fullscreen (GTK_WINDOW (window))
         && gtk_widget_get_mapped (GTK_WIDGET (window->sidebar)));
  driver_close (window);
}

static gboolean
marks_mean (HwPlotView *view)
{
  const GArray *markers = hw_plot_view_get_figure (view)->markers;

  for (guint i = 0; i < markers->len; i++)
    if (g_str_has_prefix (g_array_index (markers, HwMarker, i).label, "mean"))
      return TRUE;
  return FALSE;
}

static void
test_hidden_numbers (void)
{
  HwWindow *window = driver_open ();
  HwPlotView *bars = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0),
             *density = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);

  open_lesson (window, "A coffee cart");
  driver_act (window, "win.page", "explore");
  driver_settle (window);
  g_assert_nonnull (driver_label (window->explore, "?"));
  g_assert_false (marks_mean (bars) || marks_mean (density));

  choose (window, 0);
  await (driver_label (window->lessons, "You chose") != NULL);
  driver_act (window, "win.page", "explore");
  await (marks_mean (bars) && marks_mean (density));
  g_assert_null (driver_label (window->explore, "?"));
  driver_close (window);
}

static gboolean
is_at_end (GtkAdjustment *adjustment)
{
  return gtk_adjustment_get_value (adjustment) + gtk_adjustment_get_page_size (adjustment)
         >= gtk_adjustment_get_upper (adjustment);
}

/* A clicker chooses nothing, and cannot scroll. */
static void
test_objections (void)
{
  HwWindow *window = driver_open ();
  GtkAdjustment *scroll =
      gtk_scrolled_window_get_vadjustment (driver_child (window->lessons, "scroller"));

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window)));
  open_lesson (window, "The last few percent");
  g_assert_null (driver_label (window->lessons, "That is reached at"));
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "The answer: C)\u00a0Nine") != NULL);
  g_assert_nonnull (driver_label (window->lessons, "✗ A)\u00a0A little under twice as many"));
  g_assert_nonnull (driver_label (window->lessons, "That is reached at"));

  /* Whoever chooses is told only of that choice. */
  driver_settle (window);
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "Step 2 of") != NULL);
  choose (window, 0);
  await (driver_label (window->lessons, "The load does, but") != NULL);
  g_assert_null (driver_label (window->lessons, "It has doubled"));

  g_autoptr (GString) text = g_string_new ("[Lesson]\nformat=2\ntitle=Long\n[Step 1]\nquestion=Q\n"
                                           "answer=A\nchoices=Yes|No\ncorrect=1\nreasons=|");

  for (int i = 0; i < 100; i++)
    g_string_append (text, "And so on. ");

  g_autofree char *path = write_scratch ("long.lesson", text->str);
  g_autoptr (HwLesson) lesson = hw_lesson_load (path, NULL);

  hw_lesson_panel_start (window->lessons, lesson);
  driver_settle (window);
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "And so on.") != NULL && !is_at_end (scroll));
  driver_settle (window);
  while (!is_at_end (scroll))
    {
      hw_lesson_panel_click (window->lessons, TRUE);
      g_assert_true (hw_lesson_panel_is_teaching (window->lessons));
    }
  driver_xdotool ("key Next");
  await (!hw_lesson_panel_is_teaching (window->lessons));
  driver_close (window);
}

static HwWindow *
project_lesson (const char *title)
{
  HwWindow *window = driver_open ();
  GtkWidget *content = adw_application_window_get_content (ADW_APPLICATION_WINDOW (window));

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window)));
  open_lesson (window, title);
  gtk_widget_set_margin_end (content, gtk_widget_get_width (content) - 1024);
  gtk_widget_set_margin_bottom (content, gtk_widget_get_height (content) - 768);
  return window;
}

static void
test_small_projector (void)
{
  HwWindow *window = project_lesson ("The cheapest policy");

  for (int step = 0; step < 3; step++)
    {
      await (driver_label (window->lessons, "Show the Answer") != NULL);
      driver_xdotool ("key Next");
      await (driver_label (window->optimize, "Before") != NULL);
      driver_settle (window);

      /* The page's own, and the table's. */
      for (int i = 0; i < 2; i++)
        {
          GtkScrolledWindow *scroller = driver_find (window->optimize, GTK_TYPE_SCROLLED_WINDOW, i);

          g_assert_true (is_at_end (gtk_scrolled_window_get_hadjustment (scroller)));
          g_assert_true (is_at_end (gtk_scrolled_window_get_vadjustment (scroller)));
        }
      driver_click (driver_child (window->lessons, "next"));
    }
  driver_close (window);
}

static void
test_projected_headlines (void)
{
  HwWindow *window = project_lesson ("After a surge");

  /* It is wider than the font of the other tests. */
  g_object_set (gtk_settings_get_default (), "gtk-font-name", "DejaVu Sans 11", NULL);
  await (driver_label (window->lessons, "Show the Answer") != NULL);
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "The answer:") != NULL);
  driver_xdotool ("key Next");
  await (driver_label (window->over_time, "Mean recovers at") != NULL);
  driver_settle (window);

  gpointer headlines = driver_child (window->over_time, "headlines");
  GtkWidget *last = driver_label (headlines, "Mean recovers at");
  graphene_rect_t bounds;
  GtkLabel *label;

  g_assert_true (gtk_widget_compute_bounds (last, headlines, &bounds));
  g_assert_cmpfloat (bounds.origin.y, <, bounds.size.height);
  for (int i = 0; (label = driver_find (headlines, GTK_TYPE_LABEL, i)) != NULL; i++)
    g_assert_false (pango_layout_is_ellipsized (gtk_label_get_layout (label)));
  driver_close (window);
}

/* Beside a lesson in a small window, the plots' tools give way to their titles. */
static void
test_small_window (void)
{
  HwWindow *window = driver_open ();
  gpointer card = driver_find (window->explore, HW_TYPE_PLOT_CARD, 0);

  open_lesson (window, "The cheapest policy");
  g_assert_true (gtk_widget_get_mapped (driver_child (card, "export")));
  driver_xdotool ("getactivewindow windowsize 1140 600"); /* two plots just fit side by side */
  await (!gtk_widget_get_mapped (driver_child (card, "export")));
  driver_settle (window);
  g_assert_false (
      pango_layout_is_ellipsized (gtk_label_get_layout (driver_child (card, "first_label"))));

  driver_click (driver_child (card, "enlarge"));
  await (gtk_widget_get_mapped (driver_child (card, "export")));
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/lessons", test_lessons);
  driver_add_test ("/window/replies", test_replies);
  driver_add_test ("/window/demonstration", test_demonstration);
  driver_add_test ("/window/presentation", test_presentation);
  driver_add_test ("/window/hidden-numbers", test_hidden_numbers);
  driver_add_test ("/window/objections", test_objections);
  driver_add_test ("/window/small-projector", test_small_projector);
  driver_add_test ("/window/projected-headlines", test_projected_headlines);
  driver_add_test ("/window/small-window", test_small_window);
  return g_test_run ();
}

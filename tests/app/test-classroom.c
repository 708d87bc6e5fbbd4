/* The working, the room, writing a lesson, and homework in the window. */

#include "app/plots/hw-plot-view-private.h"
#include "app/sidebar/hw-marking-dialog.h"
#include "app/widgets/hw-widgets.h"
#include "driver.h"
#include "support.h"

static void
choose_file (const char *path)
{
  await (GTK_IS_FILE_CHOOSER (driver_dialog ()));
  driver_xdotool ("key ctrl+a type %s", path);
  driver_xdotool ("key Return");
}

static void
start (HwWindow *window, const char *steps)
{
  g_autofree char *text = g_strconcat ("[Lesson]\nformat=3\ntitle=T\n", steps, NULL),
                  *path = write_scratch ("t.lesson", text);
  g_autoptr (HwLesson) lesson = hw_lesson_load (path, NULL);

  hw_window_start_lesson (window, lesson);
  await (hw_lesson_panel_is_asking (window->lessons));
  driver_settle (window);
}

static void
test_working (void)
{
  HwWindow *window = driver_open ();
  gpointer card = driver_child (window->explore, "first");
  HwPlotView *view = driver_find (card, HW_TYPE_PLOT_VIEW, 0);
  HwCell cell = { 0 };
  int x = 0, y = 0;

  driver_click (driver_child (window->explore, "work"));
  await (driver_label (window->explore, "Two thresholds") != NULL);
  hw_document_move (window->document, HW_PARAMETER_SERVICE_CV, 0, 2, NULL);
  await (driver_label (window->explore, "Two thresholds") == NULL);
  driver_act (window, "win.undo", NULL);
  driver_act (card, "plot.plot", "chain");
  driver_settle (window);
  for (int i = 0; i < 100 * 100
                  && !(hw_plot_view_pick (view, x - 4, y - 4, &cell) && cell.column == 0
                       && hw_plot_view_pick (view, x, y, &cell));
       i++)
    {
      x = i % 100 * 3;
      y = i / 100 * 6;
    }
  driver_point (view, x, y);
  driver_xdotool ("click 1");
  await (driver_label (window->explore, "State 0 (Normal rate)") != NULL);
  driver_xdotool ("key Right");
  await (driver_label (window->explore, "Between 0 and 1") != NULL);
  driver_close (window);
}

static void
test_room (void)
{
  HwWindow *window = driver_open ();
  GtkToggleButton *play = driver_child (window->simulate, "play");

  driver_xdotool ("key F11");
  await (gtk_window_is_fullscreen (GTK_WINDOW (window)));
  start (window, "[Step 1]\nfixed=normal\nlambda=3.6\nmu=1\nservers=4\nfree=servers\ngoal=mean_n "
                 "under 4.7\nquestion=Q\nanswer=A\n"
                 "[Step 2]\npage=simulate\nquestion=Q\nanswer=Told\n");
  g_assert_nonnull (driver_label (window->presentation_bar, "M/M/4, λ = 3.6"));
  g_assert_null (driver_find (window->presentation_bar, GTK_TYPE_SCALE, 1));
  g_assert_null (driver_label (window->explore, "Mean sojourn"));
  gtk_widget_grab_focus (driver_find (window->presentation_bar, GTK_TYPE_SCALE, 0));
  driver_xdotool ("key Right");
  await (driver_label (window->lessons, "Goal met") != NULL);

  const double before = hw_font_pixels (GTK_WIDGET (window->lessons));

  driver_xdotool ("key ctrl+plus b");
  await (gtk_widget_has_css_class (GTK_WIDGET (window), "blank")
         && hw_font_pixels (GTK_WIDGET (window->lessons)) > before);
  driver_xdotool ("key Next");
  await (!gtk_widget_has_css_class (GTK_WIDGET (window), "blank"));
  driver_click (driver_child (window->lessons, "next"));
  await (hw_lesson_panel_is_asking (window->lessons));
  driver_xdotool ("key Next");
  await (gtk_toggle_button_get_active (play));
  g_assert_null (driver_label (window->lessons, "Told"));
  driver_xdotool ("key Next");
  await (driver_label (window->lessons, "Told") != NULL);
  driver_close (window);
}

static void
write_in (gpointer editor, int field, const char *text)
{
  gtk_text_buffer_set_text (
      gtk_text_view_get_buffer (driver_find (editor, GTK_TYPE_TEXT_VIEW, field)), text, -1);
}

static gpointer
open_editor (HwWindow *window)
{
  driver_act (window, "win.lessons", NULL);
  driver_act (window->lessons, "lesson.write", NULL);
  driver_settle (window);
  return driver_child (window->lessons, "editor");
}

static void
test_writing (void)
{
  HwWindow *window = driver_open ();
  gpointer editor = open_editor (window);
  g_autofree char *path = scratch_path ("mine.lesson");

  write_in (editor, 0, "Mine");
  for (int i = 0; i < 2; i++)
    {
      hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 20 + i, NULL);
      driver_press (editor, "Add This View");
      await (driver_label (editor, i == 0 ? "Step 1: question" : "Step 2: question") != NULL);
      driver_settle (window);
      write_in (editor, 1, "With u = {upper}?");
      write_in (editor, 4, "upper");
    }
  driver_act (editor, "editor.up", NULL);
  driver_act (editor, "editor.remove", NULL);
  driver_settle (window);
  gtk_widget_grab_focus (driver_find (editor, GTK_TYPE_TEXT_VIEW, 1));
  driver_xdotool ("key ctrl+z");
  await (g_list_model_get_n_items (gtk_drop_down_get_model (driver_child (editor, "steps"))) == 2);
  driver_xdotool ("key ctrl+shift+z");
  await (g_list_model_get_n_items (gtk_drop_down_get_model (driver_child (editor, "steps"))) == 1);
  driver_act (editor, "editor.undo", NULL);
  driver_act (editor, "lesson.preview", NULL);
  await (driver_label (window->lessons, "With u = 21?") != NULL);
  hw_lesson_panel_leave (window->lessons);
  driver_act (editor, "lesson.close-editor", NULL);
  g_assert_cmpint (driver_scenario (window)->model.policy.upper[0], ==, 10);
  driver_settle (window);

  /* The draft comes back in another window. */
  g_action_group_activate_action (G_ACTION_GROUP (driver_application ()), "new-window", NULL);

  HwWindow *other = driver_await_window (2);

  driver_close (window);
  editor = open_editor (other);
  driver_act (editor, "editor.save", NULL);
  choose_file (path);
  await (driver_label (editor, "mine.lesson") != NULL);

  g_autoptr (HwLesson) lesson = hw_lesson_load (path, NULL);

  g_assert_cmpint (((const HwStep *) lesson->steps->pdata[1])->before->model.policy.upper[0], ==,
                   20);
  driver_close (other);
}

static void
test_handing_in (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *bank = scratch_path ("bank.xml"), *responses = scratch_path ("mine.csv"),
                  *answers = scratch_path ("T/answers.csv");

  start (window, "[Step 1]\ndraw=upper=5:50:1\nhide=plots\nquestion=Q\nexpect=upper\n");
  driver_act (window->lessons, "lesson.homework", NULL);
  await (driver_dialog () != NULL && driver_label (driver_dialog (), "Moodle") != NULL);
  driver_press (driver_dialog (), "Moodle");
  choose_file (bank);
  await (driver_label (window, "Exported “bank.xml”") != NULL);
  g_assert_true (file_holds (bank, "1 – Student 30"));

  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_act (window->lessons, "lesson.homework", NULL);
  await (driver_dialog () != NULL && driver_label (driver_dialog (), "Moodle") != NULL);
  driver_press (driver_dialog (), "Papers");
  await (GTK_IS_FILE_CHOOSER (driver_dialog ()));
  driver_xdotool ("key ctrl+l");
  choose_file (g_get_user_cache_dir ());
  await (file_holds (answers, "\n30,1,"));

  await (gtk_window_is_active (GTK_WINDOW (window)));
  start (window,
         "student=Ann\n[Step 1]\nquestion=Q\nchoices=X|Y\n[Step 2]\nquestion=R\ntyped=true\n");
  g_assert_null (driver_label (window->lessons, "Show the Answer"));
  driver_click (driver_find (driver_child (window->lessons, "choices"), GTK_TYPE_BUTTON, 1));
  driver_click (driver_child (window->lessons, "next"));
  await (gtk_widget_get_mapped (driver_child (window->lessons, "typed")));
  driver_type (driver_child (window->lessons, "typed"), "2,5");
  choose_file (responses);
  await (file_holds (responses, "student,step,response\nAnn,1,B\nAnn,2,\"2,5\"\n"));
  driver_close (window);
}

static void
test_marking (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *answers = write_scratch (
                      "answers.csv",
                      "student,step,answer,tolerance\nAda,1,2.5,0.05\nBen,1,4,0.1\n"),
                  *folder = g_path_get_dirname (answers), *scores = scratch_path ("scores.csv");

  g_free (write_scratch ("ada.csv", "student,step,response\nAda,1,2.51\n"));
  g_free (write_scratch ("ben.csv", "student,step,response\nBen,1,5\n"));
  driver_act (window->lessons, "lesson.mark", NULL);
  await (HW_IS_MARKING_DIALOG (driver_dialog ()));

  GtkWindow *dialog = driver_dialog ();

  hw_marking_dialog_choose (HW_MARKING_DIALOG (dialog), answers, folder);
  await (driver_label (dialog, "Ben") != NULL);
  driver_press (dialog, "Save the Scores");
  choose_file (scores);
  await (file_holds (scores, "Ada,1,1,1\nBen,0,1,0\n"));
  gtk_window_close (dialog);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/classroom/working", test_working);
  driver_add_test ("/classroom/room", test_room);
  driver_add_test ("/classroom/writing", test_writing);
  driver_add_test ("/classroom/handing-in", test_handing_in);
  driver_add_test ("/window/marking", test_marking);
  return g_test_run ();
}
